import type { DesktopApi } from '@shared/contract/host';
import { browserHost } from './browser';
import { desktopHost } from './desktop';

const { chipbench: desktop } = window as { chipbench?: DesktopApi<File> };

export const host = desktop ? desktopHost(desktop) : browserHost();
export const { engine } = host;
