/** Charts bring Recharts with them, so import this only from code that loads on demand. */
export { Histogram, RankedBars } from "./BarChart";
export { ExportMenu } from "./ExportMenu";
export { HeatMap } from "./HeatMap";
export { type ChartPoint, LineChart, type Series } from "./LineChart";
