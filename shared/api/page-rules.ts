import { type Static, Type } from '@sinclair/typebox';

const PLACE = { file: Type.String({ description: "The list's name" }), line: Type.Integer() };

const RuleSchema = Type.Object({
  kind: Type.Union([
    Type.Literal('hide'),
    Type.Literal('style'),
    Type.Literal('procedural'),
    Type.Literal('scriptlet'),
    Type.Literal('html'),
    Type.Literal('header'),
  ]),
  ...PLACE,
  text: Type.String({ description: 'Without the sites in front' }),
});

export const PageRulesSchema = Type.Object({
  off: Type.Optional(Type.String({ description: 'Why some or all page rules are off here' })),
  rules: Type.Array(RuleSchema, { description: 'Those that name the site' }),
  omitted: Type.Optional(Type.Integer({ description: 'How many more the log did not keep' })),
  generic: Type.Array(Type.Object({ file: PLACE.file, count: Type.Integer() }), {
    description: 'The hiding rules for all sites, by list',
  }),
  lifted: Type.Array(Type.Object({ rule: RuleSchema, by: Type.Object(PLACE) }), {
    description: 'Those that an exception keeps from the page',
  }),
});

export type PageRuleNote = Static<typeof RuleSchema>;
export type PageRulesReport = Static<typeof PageRulesSchema>;
