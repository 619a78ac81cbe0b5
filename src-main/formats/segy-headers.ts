/** The fields of SEG-Y's file and trace headers: tables 2 and 3 of revision 2. */
import { field } from '../layout/fields';
import type { Descriptor, FieldOptions } from '../layout/format';
import { fieldsOf } from './fields';

/** The type of a sample, by the format code in the file's header. */
export const SAMPLE_TYPES: Record<number, string> = {
  1: 'ibm32',
  2: 'i32',
  3: 'i16',
  5: 'f32',
  6: 'f64',
  7: 'i24',
  8: 'i8',
  9: 'i64',
  10: 'u32',
  11: 'u16',
  12: 'u64',
  15: 'u24',
  16: 'u8',
};

const SORTINGS = {
  1: 'as recorded',
  2: 'CDP ensemble',
  3: 'single fold',
  4: 'stacked',
  5: 'common source',
  6: 'common receiver',
  7: 'common offset',
  8: 'common midpoint',
  9: 'common conversion point',
};

const TRACE_KINDS = {
  1: 'seismic',
  2: 'dead',
  3: 'dummy',
  4: 'time break',
  5: 'uphole',
  6: 'sweep',
  7: 'timing',
  8: 'water break',
};

export function fileHeader(encoding: string, isRevision2: boolean): Descriptor {
  const revision2: Descriptor = [
    ['traces', 'u64', { at: 3512 }],
    ['traces_start', 'u64'],
    ['samples_32', 'u32', { at: 3268 }],
    ['sample_interval_64', 'f64'],
  ];
  return [
    ['text', 'char[80]', { count: 40, encoding, trim: true }],
    ...fieldsOf('i32', 'job line reel'),
    ...fieldsOf('i16', 'traces_per_ensemble auxiliary_traces'),
    ...fieldsOf('u16', 'sample_interval original_interval', { unit: 'µs' }),
    ...fieldsOf('u16', 'samples original_samples'),
    ['sample_type', 'i16', { enum: SAMPLE_TYPES }],
    ['fold', 'i16'],
    ['sorting', 'i16', { enum: SORTINGS }],
    ['length_unit', 'i16', { at: 3254, enum: { 1: 'metres', 2: 'feet' } }],
    ['revision', 'bytes[2]', { at: 3500 }],
    ...fieldsOf('i16', 'fixed_length extended_texts'),
    ...(isRevision2 ? revision2 : []),
  ];
}

/** A scalar multiplies when positive and divides when negative. It is stored after some of the values that it scales. */
function scaledBy(scalar: string): FieldOptions {
  return { scale: `${scalar} < 0 ? -1.0 / ${scalar} : ${scalar} > 0 ? ${scalar} : 1` };
}

/** Where the scalars that came with revision 1 are in a trace's header. */
const LATER_SCALARS = { shotpoint: 200, time: 214 };

/** `applies` tells which of the later scalars the file uses. */
export function traceHeader(applies: (at: number) => boolean): Descriptor {
  const early: Descriptor = [];
  const [shotpoint, time] = (['shotpoint', 'time'] as const).map((name): FieldOptions => {
    if (!applies(LATER_SCALARS[name])) return {};
    // A hidden copy is read first, so that the columns have one order in every file.
    early.push([`${name}_scale`, 'i16', { at: LATER_SCALARS[name], hidden: true }]);
    return scaledBy(`${name}_scale`);
  });
  const elevation = scaledBy('elevation_scalar');
  const coordinate = scaledBy('coordinate_scalar');
  return [
    ...early,
    field('trace_in_line', 'i32', { at: early.length > 0 ? 0 : undefined }),
    ...fieldsOf('i32', 'trace_in_file field_record trace_in_record source_point cdp trace_in_cdp'),
    ['trace_kind', 'i16', { enum: TRACE_KINDS }],
    ...fieldsOf('i16', 'vertical_sum horizontal_stack'),
    ['data_use', 'i16', { enum: { 1: 'production', 2: 'test' } }],
    ['offset', 'i32'],
    ['elevation_scalar', 'i16', { at: 68 }],
    ['receiver_elevation', 'i32', { at: 40, ...elevation }],
    ...fieldsOf('i32', 'source_elevation source_depth receiver_datum source_datum', elevation),
    ...fieldsOf('i32', 'source_water_depth receiver_water_depth', elevation),
    ['coordinate_scalar', 'i16', { at: 70 }],
    ...fieldsOf('i32', 'source_x source_y receiver_x receiver_y', coordinate),
    ['coordinate_unit', 'i16', { enum: { 1: 'length', 2: 'arc seconds', 3: 'degrees', 4: 'DMS' } }],
    ...fieldsOf('i16', 'weathering_velocity subweathering_velocity'),
    ...fieldsOf('i16', 'source_uphole receiver_uphole source_static receiver_static total_static', {
      unit: 'ms',
      ...time,
    }),
    ...fieldsOf('i16', 'lag_a lag_b delay mute_start mute_end', { unit: 'ms', ...time }),
    ['samples', 'u16'],
    ['sample_interval', 'u16', { unit: 'µs' }],
    ...fieldsOf('i16', 'gain_type gain initial_gain correlated sweep_start sweep_end sweep_length sweep_type'),
    ...fieldsOf('i16', 'taper_start taper_end taper_type alias_frequency alias_slope notch_frequency notch_slope'),
    ...fieldsOf('i16', 'low_cut high_cut low_cut_slope high_cut_slope year day_of_year hour minute second time_basis'),
    ...fieldsOf('i16', 'weighting roll_switch_group first_group last_group gap_size overtravel'),
    ...fieldsOf('i32', 'cdp_x cdp_y', coordinate),
    ...fieldsOf('i32', 'inline crossline'),
    field('shotpoint', 'i32', shotpoint),
    ...fieldsOf('i16', 'shotpoint_scalar value_unit'),
    ['transduction_mantissa', 'i32'],
    ...fieldsOf('i16', 'transduction_exponent transduction_unit device time_scalar source_type'),
    ['source_direction', 'i16[3]'],
    ['source_mantissa', 'i32'],
    ...fieldsOf('i16', 'source_exponent source_unit'),
    ['unassigned', 'bytes[8]'],
  ];
}
