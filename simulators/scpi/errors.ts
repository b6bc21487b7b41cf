import { EVENT, type QueuedError } from '../instrument/status.js';

/** SCPI gives each hundred its bit of the event status register. */
function error(code: number, text: string): QueuedError {
  if (code <= -400) return { code, text, event: EVENT.queryError };
  return { code, text, event: code <= -200 ? EVENT.executionError : EVENT.syntaxError };
}

export const ERRORS = {
  dataType: error(-104, 'Data type error'),
  extraParameter: error(-108, 'Parameter not allowed'),
  missingParameter: error(-109, 'Missing parameter'),
  undefinedHeader: error(-113, 'Undefined header'),
  suffix: error(-114, 'Header suffix out of range'),
  block: error(-161, 'Invalid block data'),
  triggerIgnored: error(-211, 'Trigger ignored'),
  conflict: error(-221, 'Settings conflict'),
  range: error(-222, 'Data out of range'),
  tooMuchData: error(-223, 'Too much data'),
  illegalValue: error(-224, 'Illegal parameter value'),
  noData: error(-230, 'Data corrupt or stale'),
  noFile: error(-256, 'File name not found'),
  interrupted: error(-410, 'Query INTERRUPTED'),
  unterminated: error(-420, 'Query UNTERMINATED'),
};
