import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';

interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick'> {
  icon?: LucideIcon;
  tone?: 'primary' | 'danger' | 'quiet';
  /** Names a button that shows only its icon. */
  label?: string;
  onClick?: () => unknown;
}

export function Button({
  icon: Icon,
  tone,
  label,
  onClick,
  children,
  ...rest
}: ButtonProps): ReactElement {
  return (
    <button
      type="button"
      className={`button ${tone ?? ''}`}
      aria-label={label}
      title={label}
      onClick={() => void onClick?.()}
      {...rest}
    >
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </button>
  );
}
