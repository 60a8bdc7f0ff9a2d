// The examples in the menus. The first of each is what a newcomer sees.

import factorial from "../../examples/factorial-1972.bas";
import guess from "../../examples/guess.bas";
import lee from "../../examples/lee-1972.bas";
import loopExit from "../../examples/loop-exit.bas";
import means from "../../examples/means.bas";
import orders from "../../examples/orders.bas";
import primes from "../../examples/primes.bas";
import fractions from "../../examples/properties/fractions.toml";
import halves from "../../examples/properties/halves.toml";
import restore from "../../examples/properties/restore.toml";
import squares from "../../examples/squares.bas";
import tenths from "../../examples/tenths.bas";
import { type Place, placeOf } from "./link.js";

const example = (name: string, program: string, dialect = "ecma55"): Place => ({ ...placeOf({ program, dialect }), name });

export const FIRST = example("Squares", squares);

export const EXAMPLES: Place[] = [
  FIRST,
  example("Primes", primes),
  example("Guess the number (INPUT)", guess),
  example("A trap in the data (an exception)", means),
  example("After a loop (the definitions differ)", loopExit),
  example("Tenths (not portable)", tenths),
  example("Two dice (the order matters)", orders),
  example("Factorials (Lee's DEF blocks)", factorial, "lee72"),
  { ...example("All of Lee's instructions", lee, "lee72"), byStatement: false },
];

export const FIRST_PROPERTY = halves;

export const PROPERTIES = new Map([
  ["A subscript of one half rounds up", halves],
  ["RESTORE starts again", restore],
  ["No zero before the full stop", fractions],
]);
