// ISO 8601 times in UTC, for the years 0 to 9999.

import { count, decline, putWord } from './cells';
import { POINT, powerOfTen, writePadded, writeTwoDigits } from './digits';
import { FLOAT_SLOT, findDigits } from './floats';

export const TIME_SLOT: usize = FLOAT_SLOT;

const DAY: i64 = 86400;
const DAYS_BEFORE_1970: i64 = 719528;
const DAYS_IN_400_YEARS: u32 = 146097;
const OLE_DAYS_BEFORE_1970: i64 = 25569;

/** Neighbours are mostly of one day, so the last date's text is kept. */
let lastDay: u32 = u32.MAX_VALUE;
let lastDate = i64x2(0, 0);

/** Values are ticks of 10^-places seconds after 1970, for 0 to 18 places. */
export function formatTimes(values: usize, slots: usize, places: i32): void {
  const unit = <i64>powerOfTen(places);
  for (let row: usize = 0; row < count; row++) {
    inline.always(putTime(row, slots + row * TIME_SLOT, load<i64>(values + row * 8), places, unit));
  }
}

/** Values are doubles that count 10^-unitPlaces seconds after 1970. Their own digits show in threes, up to nine. */
export function formatFloatTimes(values: usize, slots: usize, unitPlaces: i32): void {
  findDigits(values, slots, 53, -1074);
  const limit = min<f64>(9e9 * <f64>powerOfTen(unitPlaces), 9e15);
  for (let row: usize = 0; row < count; row++) {
    const value = load<f64>(values + row * 8);
    const slot = slots + row * TIME_SLOT;
    if (!(abs(value) < limit)) {
      decline(row);
      continue;
    }
    let ticks = <u64>abs(value);
    let places = unitPlaces;
    if (value != trunc(value)) {
      ticks = load<u64>(slot);
      let exactPlaces = unitPlaces - load<i32>(slot, 8);
      for (; ticks % 10 == 0; ticks /= 10) exactPlaces--;
      places = min(9, ((exactPlaces + 2) / 3) * 3);
      const step = powerOfTen(min(18, abs(places - exactPlaces)));
      ticks = places >= exactPlaces ? ticks * step : (ticks + step / 2) / step;
    }
    putTime(row, slot, value < 0 ? -(<i64>ticks) : <i64>ticks, places, powerOfTen(places));
  }
}

/** Converts OLE dates, which are days since 30 December 1899. Their fraction counts forward in negative values too. */
export function oleToMilliseconds(values: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const value = load<f64>(values + row * 8);
    if (!(abs(value) < 1e9)) decline(row);
    const time = abs(value - trunc(value)) * 86_400_000;
    const rounded = <i64>time + <i64>(time - trunc(time) >= 0.5);
    store<i64>(values + row * 8, (<i64>value - OLE_DAYS_BEFORE_1970) * DAY * 1000 + rounded);
  }
}

/** Writes one time as a cell. `unit` is 10^places. */
function putTime(row: usize, slot: usize, ticks: i64, places: i32, unit: i64): void {
  let seconds = ticks / unit;
  let fraction = ticks - seconds * unit;
  if (fraction < 0) {
    fraction += unit;
    seconds--;
  }
  const sinceYearZero = <u64>(seconds + DAYS_BEFORE_1970 * DAY);
  if (sinceYearZero >= <u64>DAYS_IN_400_YEARS * 25 * DAY) {
    decline(row);
    return;
  }
  const start = slot + 12;
  let end = start + 19;
  if (places > 0) {
    end += 1 + places;
    writePadded(end, fraction);
    store<u8>(start, POINT, 19);
  }
  const day = <u32>(sinceYearZero / DAY);
  if (day != lastDay) {
    writeDate(start, day);
    lastDate = v128.load(start);
    lastDay = day;
  }
  v128.store(start, lastDate);
  store<u64>(start, clock(<u32>(sinceYearZero - <u64>day * DAY)), 11);
  store<u8>(end, 0x5a);
  inline.always(putWord(row, start, end + 1));
}

/** Gives a second of the day as the eight characters `hh:mm:ss`. */
function clock(second: u32): u64 {
  const fields = (<u64>(second / 3600)) | ((<u64>((second / 60) % 60)) << 24) | ((<u64>(second % 60)) << 48);
  const tens = ((fields * 103) >> 10) & 0x000f00000f00000f;
  return tens | ((fields - tens * 10) << 8) | 0x30303a30303a3030;
}

/** `yyyy-mm-ddT`. Years are counted from March, which puts the leap day last, and from 400 years early, to stay positive. */
function writeDate(at: usize, sinceYearZero: u32): void {
  const quarterDays = 4 * (sinceYearZero + DAYS_IN_400_YEARS - 60) + 3;
  const inCentury = (quarterDays % DAYS_IN_400_YEARS) | 3;
  const dayOfYear = (inCentury % 1461) / 4;
  const month = (5 * dayOfYear + 2) / 153;
  const year = (quarterDays / DAYS_IN_400_YEARS) * 100 + inCentury / 1461 + <u32>(month >= 10) - 400;
  store<u64>(at, 0x5400002d00002d00, 3);
  writeTwoDigits(at, year / 100);
  writeTwoDigits(at + 2, year % 100);
  writeTwoDigits(at + 5, month >= 10 ? month - 9 : month + 3);
  writeTwoDigits(at + 8, dayOfYear - (153 * month + 2) / 5 + 1);
}
