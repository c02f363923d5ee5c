export { FigurePlot as LinePlot } from './FigurePlot';
