import { EVENT, type QueuedError } from '../instrument/status.js';

const error = (code: number, text: string, event: number = EVENT.executionError): QueuedError => ({
  code,
  text,
  event,
});

// The numbers and texts are not confirmed on an instrument: a driver should test only for zero.
export const ERRORS = {
  noData: error(30, 'REQUESTED DATA NOT CURRENTLY AVAILABLE'),
  nothingToSay: error(31, 'ADDRESSED TO TALK WITH NOTHING TO SAY', EVENT.queryError),
  noInputType: error(32, 'WRITE ATTEMPTED WITHOUT SELECTING INPUT TYPE'),
  syntax: error(33, 'SYNTAX ERROR', EVENT.syntaxError),
  block: error(34, 'BLOCK INPUT ERROR'),
  blockLength: error(35, 'BLOCK INPUT LENGTH ERROR'),
  listTooLong: error(50, 'TOO MANY SEGMENTS OR POINTS'),
  calibrationRequired: error(63, 'CALIBRATION REQUIRED'),
  standardsNeeded: error(68, 'ADDITIONAL STANDARDS NEEDED'),
  noCalibrationInProgress: error(69, 'NO CALIBRATION CURRENTLY IN PROGRESS'),
  listEmpty: error(9, 'LIST TABLE EMPTY'),
  overlap: error(211, 'OVERLAP! LIST TYPE CHANGED TO STEPPED'),
  notAvailable: error(202, 'FUNCTION NOT AVAILABLE'),
};
