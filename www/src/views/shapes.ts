/** Maps and matrices, whose axes have one unit. */
const SQUARE = /axial|coronal|sagittal|^(field|both-|network-|noise-matrix|currents|parts|sum|layout|head-fit|cortex)/;

export function shapeOf(id: string): 'square' | 'chart' {
  return SQUARE.test(id) ? 'square' : 'chart';
}
