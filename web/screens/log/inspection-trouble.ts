import type { InspectionTrouble, LogRow } from '../../../shared/api/request-log.ts';

export const TROUBLES: Record<InspectionTrouble, string> = {
  'client-certificate': 'The site seems to want a client certificate, which Privet cannot show for you.',
  'bot-check': "The site's bot check keeps turning Privet's connection away.",
};

/** Not inspecting the host is the likely cure. */
export function needsExemption({ refusedCertificate, inspectionTrouble }: LogRow): boolean {
  return refusedCertificate === true || inspectionTrouble !== undefined;
}
