import type { ComponentType, ReactElement } from 'react';

interface TabsProps<Name extends string> {
  label: string;
  tabs: Record<Name, { title: string; component: ComponentType; startsGroup?: boolean }>;
  shown: Name;
  onShow: (name: Name) => void;
}

export function Tabs<Name extends string>({
  label,
  tabs,
  shown,
  onShow,
}: TabsProps<Name>): ReactElement {
  const Tab: ComponentType = tabs[shown].component;
  return (
    <>
      <nav className="tabs" aria-label={label}>
        {(Object.keys(tabs) as Name[]).map((name) => (
          <button
            key={name}
            type="button"
            className={tabs[name].startsGroup ? 'starts-group' : undefined}
            aria-current={name === shown}
            onClick={() => onShow(name)}
          >
            {tabs[name].title}
          </button>
        ))}
      </nav>
      <Tab />
    </>
  );
}
