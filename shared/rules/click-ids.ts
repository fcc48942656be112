import { anyOf, splitPath } from './query.ts';
import { carriesSignIn } from './sign-in.ts';
import { formatUrl, type Target } from './target.ts';

/** Only names that say who clicked or which campaign led here, and that no site needs to find the page. */
const CLICK_ID = anyOf(String.raw`
  utm_\w+ mtm_\w+ pk_(?:campaign|kwd|keyword|source|medium|content|cid) hsa_\w+
  gclid gclsrc dclid gbraid wbraid gad_source gad_campaignid srsltid _ga _gl
  fbclid fb_action_ids fb_action_types igshid igsh mibextid
  msclkid yclid ysclid ymclid ttclid twclid li_fat_id epik sccid rdt_cid qclid tblci dicbo
  irclickid cjevent wickedid rb_clickid s_kwcid ef_id _openstat _branch_match_id
  mc_eid mc_cid mkt_tok _hsenc _hsmi __hssc __hstc __hsfp hsctatracking _kx
  vero_id vero_conv oly_anon_id oly_enc_id ml_subscriber ml_subscriber_hash ck_subscriber_id _bhlid
`);

/** A signature may cover the whole query. */
const SIGNATURE = anyOf(`
  (?:.*[-_.])?(?:sig|sign|signature|hmac|mac|hash|checksum) key-pair-id hdnts __token__
`);

/** There the identifier is how a mailing list knows whom to take off. */
const MAIL_SETTINGS = /unsubscribe|opt-?out|(?:email|subscription)[-_]?preferences/i;

/** The URL without its click identifiers and with every other byte. Undefined where it has none, or may need them. */
export function withoutClickIds(target: Target): string | undefined {
  const url = splitPath(target.path);
  const kept = url.parameters.filter(({ name }) => !CLICK_ID.test(name));
  if (kept.length === url.parameters.length) return undefined;
  if (kept.some(({ name }) => SIGNATURE.test(name)) || carriesSignIn(url) || MAIL_SETTINGS.test(url.pathname)) {
    return undefined;
  }
  const query = kept.map(({ raw }) => raw).join('&');
  return formatUrl({ ...target, path: query === '' ? url.pathname : `${url.pathname}?${query}` });
}
