// The menu of examples. The first is what a newcomer sees.

import factorial from "../../examples/factorial-1972.bas";
import guess from "../../examples/guess.bas";
import lee from "../../examples/lee-1972.bas";
import loopExit from "../../examples/loop-exit.bas";
import means from "../../examples/means.bas";
import orders from "../../examples/orders.bas";
import primes from "../../examples/primes.bas";
import squares from "../../examples/squares.bas";
import { type Place, placeOf } from "./link.js";

export const FIRST = placeOf({ program: squares });

export const EXAMPLES = new Map<string, Place>([
  ["Squares", FIRST],
  ["Primes", placeOf({ program: primes })],
  ["Guess the number (INPUT)", placeOf({ program: guess })],
  ["A trap in the data (an exception)", placeOf({ program: means })],
  ["After a loop (the definitions differ)", placeOf({ program: loopExit })],
  ["Two dice (the order matters)", placeOf({ program: orders })],
  ["Factorials (Lee's DEF blocks)", placeOf({ program: factorial, dialect: "lee72" })],
  ["All of Lee's instructions", { ...placeOf({ program: lee, dialect: "lee72" }), byStatement: false }],
]);
