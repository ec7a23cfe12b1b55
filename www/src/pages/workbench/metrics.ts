import type { MetricFormat } from '../../views/Metric.tsx';

export interface NamedMetric extends MetricFormat {
  name: string;
}

const KNOWN: Record<string, Omit<NamedMetric, 'id'>> = {
  error_mm: { name: 'Localisation error', unit: 'mm' },
  spread_mm: { name: 'Spread', unit: 'mm' },
  correlation: { name: 'Waveform correlation', digits: 3 },
  amplitude_ratio: { name: 'Amplitude kept', digits: 2 },
  sensor_correlation: { name: 'Source 1 in its best sensor', digits: 3 },
  signal_dimension: { name: 'Signal dimension', digits: 0 },
  scanned_percent: { name: 'Points scanned', unit: '%' },
  fit_gof_percent: { name: 'Goodness of fit', unit: '%', digits: 2 },
  fit_amplitude_nam: { name: 'Fitted strength', unit: 'nA·m' },
  fit_x_mm: { name: 'Fitted x', unit: 'mm' },
  fit_y_mm: { name: 'Fitted y', unit: 'mm' },
  fit_z_mm: { name: 'Fitted z', unit: 'mm' },
  meg_share_percent: { name: 'What MEG sees', unit: '%' },
  eeg_share_percent: { name: 'What EEG sees', unit: '%' },
  peak_value: { name: 'Height of the peak', digits: 2 },
  peak_x_mm: { name: 'Peak’s x', unit: 'mm', digits: 0 },
  peak_y_mm: { name: 'Peak’s y', unit: 'mm', digits: 0 },
  peak_z_mm: { name: 'Peak’s z', unit: 'mm', digits: 0 },
  rank: { name: 'Rank of the data', digits: 0 },
};

export function describeMetric(id: string): NamedMetric {
  const [, number, key = id] = /^method_(\d)_(.*)$/.exec(id) ?? [];
  const known = Object.hasOwn(KNOWN, key) ? KNOWN[key] : undefined;
  return { ...known, id, name: `${known?.name ?? key}${number ? `, method ${number}` : ''}` };
}

/** The metrics that a run has, in the order above. */
export function metricOptions(metrics: Record<string, unknown>): { value: string; name: string }[] {
  const ids = ['', 'method_2_', 'method_3_', 'method_4_'].flatMap((prefix) =>
    Object.keys(KNOWN).map((key) => prefix + key),
  );
  return ids.filter((id) => id in metrics).map((value) => ({ value, name: describeMetric(value).name }));
}
