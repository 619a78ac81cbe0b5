/**
 * The payloads of the common UBX messages, from the interface descriptions of u-blox generations 6 to 10.
 *
 * Fields of one type are written together, as `i32 lon lat (1e-7 °)`: the type, the names, and in brackets the scale,
 * the unit or both. `x8`, `x16` and `x32` are bits. A name after `=` is that of an entry in DISPLAYS.
 */
import type { FieldOptions } from '../../layout/format';

export interface Payload {
  /** The fields that come once. */
  fields: string;
  /** The block that repeats after them, which becomes a table of its own. Its `count` may be `*`. */
  group?: { name: string; count: string; fields: string };
  /** A field after the blocks, which is there if the condition holds. It has the size of a block. */
  last?: { fields: string; if: string };
}

/** Names for the bits from the lowest up. A dash is a bit that has no name of its own. */
function bits(names: string): FieldOptions {
  const named = names.split(/\s+/).flatMap((name, bit) => (name === '-' ? [] : [[String(2 ** bit), name]]));
  return { flags: Object.fromEntries(named) };
}

export const DISPLAYS: Record<string, FieldOptions> = {
  fix: { enum: { 0: 'no fix', 1: 'dead reckoning', 2: '2D', 3: '3D', 4: 'GNSS and dead reckoning', 5: 'time only' } },
  gnss: { enum: { 0: 'GPS', 1: 'SBAS', 2: 'Galileo', 3: 'BeiDou', 4: 'IMES', 5: 'QZSS', 6: 'GLONASS', 7: 'NavIC' } },
  date: bits('validDate validTime fullyResolved validMag'),
  pvt: bits('gnssFixOK diffSoln - - - headVehValid carrFloat carrFixed'),
  solution: bits('gpsFixOk diffSoln wknSet towSet'),
  week: bits('towValid weekValid leapSValid'),
  tracking: bits('prValid cpValid halfCyc subHalfCyc'),
  relative: bits(`gnssFixOK diffSoln relPosValid carrFloat carrFixed isMoving refPosMiss refObsMiss relPosHeadingValid
    relPosNormalized`),
};

const TOW = 'u32 iTOW (ms)';
const PLACE = 'i32 lon lat (1e-7 °); i32 height hMSL (mm)';
const ECEF = 'i32 ecefX ecefY ecefZ (cm); u32 pAcc (cm)';
const ECEF_VELOCITY = 'i32 ecefVX ecefVY ecefVZ (cm/s); u32 sAcc (cm/s)';
const WEEK_END = 'i8 leapS (s); x8 valid = week; u32 tAcc (ns)';
const ELLIPSE = 'u16 errEllipseOrient (0.01 °); u32 errEllipseMajor errEllipseMinor (mm)';
const SKY = 'u8 cno (dBHz); i8 elev (°); i16 azim (°)';
const SATELLITE = 'u8 gnssId = gnss; u8 svId';
const ATTITUDE = `${TOW}; u8 version; u24 reserved0; i32 roll pitch heading (1e-5 °);
  u32 accRoll accPitch accHeading (1e-5 °)`;
const DYNAMICS = `x32 bitfield0; u32 reserved0; ${TOW}; i32 xAngRate yAngRate zAngRate (0.001 °/s);
  i32 xAccel yAccel zAccel (0.01 m/s²)`;
const PVT = `${TOW}; u16 year; u8 month day hour min second; x8 valid = date; u32 tAcc (ns); i32 nano (ns);
  u8 fixType = fix; x8 flags = pvt; x8 flags2; u8 numSV; ${PLACE}; u32 hAcc vAcc (mm); i32 velN velE velD gSpeed (mm/s);
  i32 headMot (1e-5 °); u32 sAcc (mm/s); u32 headAcc (1e-5 °); u16 pDOP (0.01); x16 flags3; u32 reserved0`;
const hardware = (pins: number): string => `x32 pinSel pinBank pinDir pinVal; u16 noisePerMS agcCnt; u8 aStatus aPower;
  x8 flags; u8 reserved0; x32 usedMask; bytes[${pins}] VP; u8 jamInd; u16 reserved1; x32 pinIrq pullH pullL`;
/** What a sensor's value means, and whether it has a sign, depends on its type. */
const SENSOR_DATA = 'u24 dataField; u8 dataType';

function once(...forms: string[]): Payload[] {
  return forms.map((fields) => ({ fields }));
}

function repeating(fields: string, name: string, count: string, block: string): Payload[] {
  return [{ fields, group: { name, count, fields: block } }];
}

/** A message has several forms where generations of receiver differ, the newest first. Their lengths tell them apart. */
export const PAYLOADS: Record<string, Payload[] | undefined> = {
  'ACK-ACK': once('u8 clsID msgID'),
  'ACK-NAK': once('u8 clsID msgID'),

  'ESF-ALG': once(`${TOW}; u8 version; x8 flags error; u8 reserved0; u32 yaw (0.01 °); i16 pitch roll (0.01 °)`),
  'ESF-INS': once(DYNAMICS),
  'ESF-MEAS': [
    {
      fields: 'u32 timeTag; x16 flags; u16 id',
      // Sensors that send this message leave the number of measurements in `flags` at 0, so the length must tell.
      group: { name: 'data', count: '(length - 8) / 4 - (length > 8 && flags & 8 ? 1 : 0)', fields: SENSOR_DATA },
      last: { fields: 'u32 calibTtag (ms)', if: 'length > 8 && flags & 8' },
    },
  ],
  'ESF-RAW': repeating('u32 reserved0', 'data', '*', `${SENSOR_DATA}; u32 sTtag`),
  'ESF-STATUS': repeating(
    `${TOW}; u8 version; x8 initStatus1 initStatus2; u40 reserved0; u8 fusionMode; u16 reserved1; u8 numSens`,
    'sensors',
    'numSens',
    'x8 sensStatus1 sensStatus2; u8 freq (Hz); x8 faults',
  ),

  'HNR-ATT': once(ATTITUDE),
  'HNR-INS': once(DYNAMICS),
  'HNR-PVT': once(`${TOW}; u16 year; u8 month day hour min second; x8 valid = date; i32 nano (ns); u8 gpsFix = fix;
    x8 flags = solution; u16 reserved1; ${PLACE}; i32 gSpeed speed (mm/s); i32 headMot headVeh (1e-5 °);
    u32 hAcc vAcc (mm); u32 sAcc (mm/s); u32 headAcc (1e-5 °); u32 reserved2`),

  'INF-DEBUG': once('char[*] message'),
  'INF-ERROR': once('char[*] message'),
  'INF-NOTICE': once('char[*] message'),
  'INF-TEST': once('char[*] message'),
  'INF-WARNING': once('char[*] message'),

  'MON-COMMS': repeating(
    'u8 version nPorts; x8 txErrors; u8 reserved0; u8[4] protIds',
    'ports',
    'nPorts',
    `x16 portId; u16 txPending (bytes); u32 txBytes; u8 txUsage txPeakUsage (%); u16 rxPending (bytes); u32 rxBytes;
    u8 rxUsage rxPeakUsage (%); u16 overrunErrs; u16[4] msgs; u64 reserved1; u32 skipped (bytes)`,
  ),
  'MON-GNSS': once('u8 version; x8 supported defaultGnss enabled; u8 simultaneous; u24 reserved0'),
  'MON-HW': once(hardware(17), hardware(25)),
  'MON-HW2': once(`i8 ofsI; u8 magI; i8 ofsQ; u8 magQ cfgSource; u24 reserved0; u32 lowLevCfg; u64 reserved1;
    u32 postStatus reserved2`),
  'MON-HW3': repeating(
    'u8 version nPins; x8 flags; char[10] hwVersion; bytes[9] reserved0',
    'pins',
    'nPins',
    'u16 pinId; x16 pinMask; u8 VP reserved1',
  ),
  'MON-IO': repeating(
    '',
    'ports',
    '*',
    'u32 rxBytes txBytes; u16 parityErrs framingErrs overrunErrs breakCond; u8 rxBusy txBusy; u16 reserved1',
  ),
  'MON-MSGPP': once('u16[8] msg1 msg2 msg3 msg4 msg5 msg6; u32[6] skipped (bytes)'),
  'MON-RF': repeating(
    'u8 version nBlocks; u16 reserved0',
    'blocks',
    'nBlocks',
    `u8 blockId; x8 flags; u8 antStatus antPower; u32 postStatus reserved1; u16 noisePerMS agcCnt; u8 jamInd; i8 ofsI;
    u8 magI; i8 ofsQ; u8 magQ; u24 reserved2`,
  ),
  'MON-RXBUF': once('u16[6] pending (bytes); u8[6] usage peakUsage (%)'),
  'MON-RXR': once('x8 flags'),
  'MON-SPAN': repeating(
    'u8 version numRfBlocks; u16 reserved0',
    'blocks',
    'numRfBlocks',
    'u8[256] spectrum; u32 span res center (Hz); u8 pga (dB); u24 reserved1',
  ),
  'MON-SYS': once(`u8 msgVer bootType; u8 cpuLoad cpuLoadMax memUsage memUsageMax ioUsage ioUsageMax (%);
    u32 runTime (s); u16 noticeCount warnCount errorCount; i8 tempValue (°C); u40 reserved0`),
  'MON-TXBUF': once(`u16[6] pending (bytes); u8[6] usage peakUsage (%); u8 tUsage tPeakUsage (%); x8 errors;
    u8 reserved0`),
  'MON-VER': repeating('char[30] swVersion; char[10] hwVersion', 'extensions', '*', 'char[30] extension'),

  'NAV-ATT': once(ATTITUDE),
  'NAV-CLOCK': once(`${TOW}; i32 clkB (ns); i32 clkD (ns/s); u32 tAcc (ns); u32 fAcc (ps/s)`),
  'NAV-COV': once(`${TOW}; u8 version posCovValid velCovValid; bytes[9] reserved0;
    f32 posCovNN posCovNE posCovND posCovEE posCovED posCovDD (m²);
    f32 velCovNN velCovNE velCovND velCovEE velCovED velCovDD (m²/s²)`),
  'NAV-DGPS': repeating(
    `${TOW}; i32 age (ms); i16 baseId baseHealth; u8 numCh status; u16 reserved1`,
    'channels',
    'numCh',
    'u8 svid; x8 flags; u16 ageC (ms); f32 prc (m); f32 prrc (m/s)',
  ),
  'NAV-DOP': once(`${TOW}; u16 gDOP pDOP tDOP vDOP hDOP nDOP eDOP (0.01)`),
  'NAV-EELL': once(`${TOW}; u8 version reserved0; ${ELLIPSE}`),
  'NAV-EOE': once(TOW),
  'NAV-GEOFENCE': repeating(`${TOW}; u8 version status numFences combState`, 'fences', 'numFences', 'u8 state id'),
  'NAV-HPPOSECEF': once(`u8 version; u24 reserved0; ${TOW}; i32 ecefX ecefY ecefZ (cm);
    i8 ecefXHp ecefYHp ecefZHp (0.1 mm); x8 flags; u32 pAcc (0.1 mm)`),
  'NAV-HPPOSLLH': once(`u8 version; u16 reserved0; x8 flags; ${TOW}; ${PLACE}; i8 lonHp latHp (1e-9 °);
    i8 heightHp hMSLHp (0.1 mm); u32 hAcc vAcc (0.1 mm)`),
  'NAV-ODO': once(`u8 version; u24 reserved0; ${TOW}; u32 distance totalDistance distanceStd (m)`),
  'NAV-ORB': repeating(
    `${TOW}; u8 version numSv; u16 reserved0`,
    'satellites',
    'numSv',
    `${SATELLITE}; x8 svFlag eph alm otherOrb`,
  ),
  'NAV-POSECEF': once(`${TOW}; ${ECEF}`),
  'NAV-POSLLH': once(`${TOW}; ${PLACE}; u32 hAcc vAcc (mm)`),
  'NAV-PVAT': once(`${TOW}; u8 version; x8 valid = date; u16 year; u8 month day hour min sec reserved0; u16 reserved1;
    u32 tAcc (ns); i32 nano (ns); u8 fixType = fix; x8 flags flags2; u8 numSV; ${PLACE}; u32 hAcc vAcc (mm);
    i32 velN velE velD gSpeed (mm/s); u32 sAcc (mm/s); i32 vehRoll vehPitch vehHeading motHeading (1e-5 °);
    u16 accRoll accPitch accHeading (0.01 °); i16 magDec (0.01 °); u16 magAcc (0.01 °); ${ELLIPSE};
    u32 reserved2 reserved3`),
  'NAV-PVT': once(`${PVT}; i32 headVeh (1e-5 °); i16 magDec (0.01 °); u16 magAcc (0.01 °)`, PVT),
  'NAV-RELPOSNED': once(
    `u8 version reserved0; u16 refStationID; ${TOW}; i32 relPosN relPosE relPosD relPosLength (cm);
    i32 relPosHeading (1e-5 °); u32 reserved1; i8 relPosHPN relPosHPE relPosHPD relPosHPLength (0.1 mm);
    u32 accN accE accD accLength (0.1 mm); u32 accHeading (1e-5 °); u32 reserved2; x32 flags = relative`,
    `u8 version reserved1; u16 refStationID; ${TOW}; i32 relPosN relPosE relPosD (cm);
    i8 relPosHPN relPosHPE relPosHPD (0.1 mm); u8 reserved2; u32 accN accE accD (0.1 mm); x32 flags = relative`,
  ),
  'NAV-SAT': repeating(
    `${TOW}; u8 version numSvs; u16 reserved0`,
    'satellites',
    'numSvs',
    `${SATELLITE}; ${SKY}; i16 prRes (0.1 m); x32 flags`,
  ),
  'NAV-SBAS': repeating(
    `${TOW}; u8 geo mode; i8 sys; x8 service; u8 cnt; x8 statusFlags; u16 reserved1`,
    'satellites',
    'cnt',
    'u8 svid flags udre svSys svService reserved2; i16 prc (cm); u16 reserved3; i16 ic (cm)',
  ),
  'NAV-SIG': repeating(
    `${TOW}; u8 version numSigs; u16 reserved0`,
    'signals',
    'numSigs',
    `${SATELLITE}; u8 sigId freqId; i16 prRes (0.1 m); u8 cno (dBHz); u8 qualityInd corrSource ionoModel; x16 sigFlags;
    u32 reserved1`,
  ),
  'NAV-SOL': once(`${TOW}; i32 fTOW (ns); i16 week; u8 gpsFix = fix; x8 flags = solution; ${ECEF}; ${ECEF_VELOCITY};
    u16 pDOP (0.01); u8 reserved1 numSV; u32 reserved2`),
  'NAV-STATUS': once(`${TOW}; u8 gpsFix = fix; x8 flags = solution; x8 fixStat flags2; u32 ttff msss (ms)`),
  'NAV-SVIN': once(`u8 version; u24 reserved1; ${TOW}; u32 dur (s); i32 meanX meanY meanZ (cm);
    i8 meanXHP meanYHP meanZHP (0.1 mm); u8 reserved2; u32 meanAcc (0.1 mm); u32 obs; u8 valid active; u16 reserved3`),
  'NAV-SVINFO': repeating(
    `${TOW}; u8 numCh; x8 globalFlags; u16 reserved1`,
    'channels',
    'numCh',
    `u8 chn svid; x8 flags; u8 quality; ${SKY}; i32 prRes (cm)`,
  ),
  'NAV-TIMEBDS': once(`${TOW}; u32 SOW (s); i32 fSOW (ns); i16 week; ${WEEK_END}`),
  'NAV-TIMEGAL': once(`${TOW}; u32 galTow (s); i32 fGalTow (ns); i16 galWno; ${WEEK_END}`),
  'NAV-TIMEGLO': once(`${TOW}; u32 TOD (s); i32 fTOD (ns); u16 Nt (days); u8 N4; x8 valid; u32 tAcc (ns)`),
  'NAV-TIMEGPS': once(`${TOW}; i32 fTOW (ns); i16 week; ${WEEK_END}`),
  'NAV-TIMELS': once(`${TOW}; u8 version; u24 reserved0; u8 srcOfCurrLs; i8 currLs (s); u8 srcOfLsChange;
    i8 lsChange (s); i32 timeToLsEvent (s); u16 dateOfLsGpsWn dateOfLsGpsDn; u24 reserved1; x8 valid`),
  'NAV-TIMEQZSS': once(`${TOW}; u32 qzssTow (s); i32 fQzssTow (ns); i16 qzssWno; ${WEEK_END}`),
  'NAV-TIMEUTC': once(`${TOW}; u32 tAcc (ns); i32 nano (ns); u16 year; u8 month day hour min sec; x8 valid`),
  'NAV-VELECEF': once(`${TOW}; ${ECEF_VELOCITY}`),
  'NAV-VELNED': once(`${TOW}; i32 velN velE velD (cm/s); u32 speed gSpeed (cm/s); i32 heading (1e-5 °);
    u32 sAcc (cm/s); u32 cAcc (1e-5 °)`),

  'RXM-COR': once('u8 version; u8 ebno (0.125 dB); u16 reserved0; x32 statusInfo; u16 msgType msgSubType'),
  'RXM-MEASX': repeating(
    `u8 version; u24 reserved0; u32 gpsTOW gloTOW bdsTOW (ms); u32 reserved1; u32 qzssTOW (ms);
    u16 gpsTOWacc gloTOWacc bdsTOWacc (0.0625 ms); u16 reserved2; u16 qzssTOWacc (0.0625 ms); u8 numSv; x8 flags;
    u64 reserved3`,
    'satellites',
    'numSv',
    `${SATELLITE}; u8 cNo (dBHz); u8 mpathIndic; i32 dopplerMS (0.04 m/s); i32 dopplerHz (0.2 Hz);
    u16 wholeChips fracChips; u32 codePhase (${2 ** -21} ms); u8 intCodePhase (ms); u8 pseuRangeRMSErr; u16 reserved4`,
  ),
  'RXM-RAW': repeating(
    'i32 iTOW (ms); i16 week; u8 numSV reserved1',
    'measurements',
    'numSV',
    'f64 cpMes (cycles); f64 prMes (m); f32 doMes (Hz); u8 sv; i8 mesQI; i8 cno (dBHz); u8 lli',
  ),
  'RXM-RAWX': repeating(
    'f64 rcvTow (s); u16 week; i8 leapS (s); u8 numMeas; x8 recStat; u24 reserved1',
    'measurements',
    'numMeas',
    `f64 prMes (m); f64 cpMes (cycles); f32 doMes (Hz); ${SATELLITE}; u8 sigId freqId; u16 locktime (ms);
    u8 cno (dBHz); u8 prStdev cpStdev doStdev; x8 trkStat = tracking; u8 reserved3`,
  ),
  'RXM-RTCM': once('u8 version; x8 flags; u16 subType refStation msgType'),
  'RXM-SFRB': repeating('u8 chn svid', 'words', '*', 'x32 dwrd'),
  'RXM-SFRBX': repeating(
    `${SATELLITE}; u8 sigId freqId numWords chn version reserved0`,
    'words',
    'numWords',
    'x32 dwrd',
  ),
  'RXM-SPARTN': once('u8 version; x8 flags; u16 subType reserved0 msgType'),
  'RXM-SVSI': repeating(
    'i32 iTOW (ms); i16 week; u8 numVis numSV',
    'satellites',
    'numSV',
    'u8 svid; x8 svFlag; i16 azim (°); i8 elev (°); x8 age',
  ),

  'TIM-SVIN': once('u32 dur (s); i32 meanX meanY meanZ (cm); u32 meanV (mm²); u32 obs; u8 valid active; u16 reserved1'),
  'TIM-TM2': once(`u8 ch; x8 flags; u16 count wnR wnF; u32 towMsR (ms); u32 towSubMsR (ns); u32 towMsF (ms);
    u32 towSubMsF accEst (ns)`),
  'TIM-TOS': once(`u8 version; u8 gnssId = gnss; u16 reserved1; x32 flags; u16 year;
    u8 month day hour minute second utcStandard; i32 utcOffset (ns); u32 utcUncertainty (ns); u32 week; u32 TOW (s);
    i32 gnssOffset (ns); u32 gnssUncertainty (ns); i32 intOscOffset (${2 ** -8} ppb);
    u32 intOscUncertainty (${2 ** -8} ppb); i32 extOscOffset (${2 ** -8} ppb); u32 extOscUncertainty (${2 ** -8} ppb)`),
  'TIM-TP': once(`u32 towMS (ms); u32 towSubMS (${2 ** -32} ms); i32 qErr (ps); u16 week; x8 flags refInfo`),
  'TIM-VRFY': once('i32 itow (ms); i32 frac (ns); i32 deltaMs (ms); i32 deltaNs (ns); u16 wno; x8 flags; u8 reserved1'),
};
