import { bytesToText, splitFirstWord, splitWords } from '../../text/bytes.ts';
import { type Directives, flag, integer, readInteger, requireValue, seconds } from './directive.ts';

export const FILTERING_DIRECTIVES: Directives = {
  toggle: { help: 'Whether filtering starts switched on. Default: 1.', read: flag('toggle') },
  'enforce-blocks': {
    help: 'Takes away "go there anyway". Default: 0.',
    read: flag('enforceBlocks'),
    vital: true,
  },
  'handle-as-empty-doc-returns-ok': {
    help: 'Sends empty documents with status 200 instead of 403. Default: 0.',
    read: flag('emptyDocumentReturnsOk'),
  },
  'buffer-limit': {
    help: 'The largest body to hold for a filter that cannot stream, in KB, before and after decoding. Default: 4096.',
    read: (settings, line) => {
      // A body is filtered as one string, and those end at about 500 MB.
      settings.bufferLimit = Math.min(readInteger(line, 0, 2 ** 31 - 1), 500_000) * 1024;
    },
  },
  'filter-timeout': {
    help: 'Seconds that filters may spend on one body before it passes unfiltered. Default: 5.',
    read: seconds('filterTimeout', 1),
    privetOnly: true,
  },
  'enable-external-filters': {
    help: 'Lets `+external-filter` run programs. Default: 0.',
    read: flag('enableExternalFilters'),
    privetOnly: true,
  },
  'enable-compression': {
    help: 'Compresses filtered text for clients that accept gzip. Default: only for those on other machines.',
    read: flag('enableCompression'),
  },
  'compression-level': { help: 'From 0 to 9. Default: 1.', read: integer('compressionLevel', -1, 9) },
  'client-header-order': {
    help: 'Request headers to send first, in this order.',
    read: (settings, line) => settings.clientHeaderOrder.push(...splitWords(line.value.toLowerCase())),
  },
  'client-specific-tag': {
    help: '`NAME DESCRIPTION`: a tag that each client can switch on at `/client-tags`; may be repeated.',
    read: (settings, line) => {
      const [name, description] = splitFirstWord(requireValue(line));
      settings.clientTags.set(name, bytesToText(description));
    },
  },
  'client-tag-lifetime': {
    help: 'Seconds that a temporary client tag lasts. Default: 60.',
    read: seconds('clientTagLifetime', 0),
  },
};
