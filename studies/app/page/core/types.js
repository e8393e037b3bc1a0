// The shapes of what the server sends. A study's own tables are whatever the user wrote, and are checked there.

/**
 * @typedef {Record<string, any>} Tables
 * @typedef {(string | number)[]} Path
 * @typedef {[number, number]} Point
 * @typedef {{ name: string, base: string, tables: Tables }} StudyDocument
 * @typedef {{ kind: "slopes" | "walls", index: number, section: string }} Part
 */

/**
 * @typedef {{ place: string, path: Path, message: string }} Fault
 * @typedef {{ path: Path, text: string, message: string, was: string | undefined }} RefusedTyping
 * @typedef {{ code: string, values: Record<string, string> }} Refused
 * @typedef {{ faults?: Fault[], more_faults?: number, refused?: Refused, failed?: string[] }} Trouble
 */

/**
 * @typedef {object} Shape
 * @property {{ ground: Point[], tops: Point[][], water: Point[] | null, bottom: number } | null} given
 * @property {Point[]} ground
 * @property {[Point, Point]} face
 * @property {{ soil: string, outline: Point[] }[]} layers
 * @property {Point[] | null} water
 * @property {Point[]} loads
 * @property {Point[][]} wall
 * @property {Point | null} wall_toe
 * @property {{ kind: string, points: Point[] }[]} works
 * @property {{ name: string, at: Point }[]} houses
 */

/**
 * An answer's `turn` is that of the study which it was asked about.
 * @typedef {{ value: number | null, text: string, required: string, level: string }} Factor
 * @typedef {object} Sketch
 * @property {number} turn
 * @property {string} name
 * @property {string[]} sections
 * @property {string} condition
 * @property {{ name: string, label: string }[]} conditions
 * @property {Shape} shape
 * @property {Factor} [fs]
 * @property {string} [method]
 * @property {Point[]} [surface]
 * @property {string} [no_solution]
 */

/**
 * @typedef {{ value: number, text: string, interval: string, none_failed: boolean, engine: string }} Chance
 * @typedef {{ text: string, is_grave: boolean }} Caution
 * @typedef {{ name: string, share: number, assumed: boolean }} Ranked
 * @typedef {{ pf: Chance | null, ranking: Ranked[], assumed: string[], cautions: Caution[] }} Assessed
 * @typedef {{ low: number, high: number, counts: number[] }} Histogram
 * @typedef {Assessed & { fs: Factor, methods: [string, string][], histogram: Histogram | null }} SlopeFigures
 * @typedef {{ text: string, limit: string, level: string }} Eccentricity
 * @typedef {Assessed & { checks: (Factor & { name: string })[], eccentricity: Eccentricity }} WallFigures
 * @typedef {Chance & { turn: number, assumed: boolean, fs?: Factor, wall: WallFigures | null }} FirstEstimate
 * @typedef {{ turn: number, slope: SlopeFigures | null, wall: WallFigures | null }} Figures
 */

/**
 * @typedef {object} Verdict
 * @property {string} name
 * @property {string} level
 * @property {string} text
 * @property {string} annual
 * @property {Factor | null} fs
 * @property {Chance | null} pf
 * @property {boolean} assumed
 */

/**
 * @typedef {object} Conclusion
 * @property {number} turn
 * @property {Verdict} verdict
 * @property {{ name: string, risk: string, is_beyond: boolean }[]} houses
 * @property {Caution[]} cautions
 */

/**
 * A slope as it was when the user pinned it, by condition.
 * @typedef {{ name: string, ground: Point[], figures: Record<string, { fs: string, pf: string }> }} Before
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {"run" | "design" | "forecast" | "map"} command
 * @property {"running" | "done" | "failed" | "cancelled"} state
 * @property {string} draft
 * @property {string} stamp
 * @property {string} part
 * @property {string} folder
 * @property {number} seconds
 * @property {[number, number] | null} progress
 * @property {string[]} said
 */

/**
 * @typedef {object} Home
 * @property {string} folder
 * @property {{ lang: string, file: string, case: string }} start
 * @property {{ name: string, about: string }[]} cases
 * @property {string[]} studies
 * @property {{ id: string, name: string, time: number }[]} drafts
 * @property {Record<string, number>} limits
 * @property {string[]} companions
 */

export {};
