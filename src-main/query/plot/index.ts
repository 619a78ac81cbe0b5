export { plotColumns, plottedNumbers } from './axes';
export { axesOf, isSummedUp, stepFirstPass, type SeriesGroup } from './first-pass';
export { extentOf, linePicture, nearestRows, scatterPicture } from './pictures';
export { Pyramid } from './pyramid';
export { valuesTask } from './tasks';
