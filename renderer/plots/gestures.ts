import type uPlot from 'uplot';
import type { Zoomable } from './viewport';

const KEYS = new Map<string, (viewport: Zoomable) => void>([
  ['+', (viewport) => viewport.zoom(0.5)],
  ['=', (viewport) => viewport.zoom(0.5)],
  ['-', (viewport) => viewport.zoom(2)],
  ['ArrowLeft', (viewport) => viewport.pan(-0.2)],
  ['ArrowRight', (viewport) => viewport.pan(0.2)],
  ['ArrowUp', (viewport) => viewport.pan(0, 0.2)],
  ['ArrowDown', (viewport) => viewport.pan(0, -0.2)],
  ['Home', (viewport) => viewport.reset()],
]);

/** uPlot's own drag and double click would fight with ours. */
export const CURSOR: uPlot.Cursor = {
  y: false,
  points: { show: false },
  drag: { x: false, y: false },
  bind: { dblclick: () => null },
};

/**
 * The wheel zooms, dragging pans, and a double click shows all; so do +, −, the arrows and Home.
 * In a page that scrolls, the wheel needs Ctrl.
 */
export function addGestures(
  { over }: uPlot,
  label: string,
  viewportOf: () => Zoomable | undefined,
  isInScrollingPage: boolean,
  isDragTaken = (): boolean => false,
): void {
  Object.assign(over, { tabIndex: 0, role: 'img', ariaLabel: label });
  over.addEventListener('wheel', (event) => {
    const viewport = viewportOf();
    if (!viewport || (isInScrollingPage && !event.ctrlKey && !event.metaKey)) return;
    event.preventDefault();
    const { left, bottom, width, height } = over.getBoundingClientRect();
    const anchor = [(event.clientX - left) / width, (bottom - event.clientY) / height];
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) viewport.pan(event.deltaX / width);
    else viewport.zoom(Math.exp(event.deltaY / 400), anchor[0], anchor[1]);
  });
  let draggedFrom = { clientX: 0, clientY: 0 };
  over.addEventListener('pointerdown', (event) => {
    draggedFrom = event;
    over.setPointerCapture(event.pointerId);
  });
  over.addEventListener('pointermove', (event) => {
    if (!over.hasPointerCapture(event.pointerId) || isDragTaken()) return;
    viewportOf()?.pan(
      (draggedFrom.clientX - event.clientX) / over.clientWidth,
      (event.clientY - draggedFrom.clientY) / over.clientHeight,
    );
    draggedFrom = event;
  });
  over.addEventListener('dblclick', () => viewportOf()?.reset());
  over.addEventListener('keydown', (event) => {
    const [viewport, action] = [viewportOf(), KEYS.get(event.key)];
    if (!viewport || !action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action(viewport);
  });
}

/** Keeps a plot the size of its element. Returns a function that destroys it. */
export function fitToElement(plot: uPlot, element: HTMLElement, onResize?: () => void): () => void {
  const observer = new ResizeObserver(() => {
    plot.setSize({ width: element.clientWidth, height: element.clientHeight });
    onResize?.();
  });
  observer.observe(element);
  return () => {
    observer.disconnect();
    plot.destroy();
  };
}
