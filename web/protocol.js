// Writes web/page/protocol.ts again, from the module of a site that has been built: `npm run protocol`.

import { writeFileSync } from "node:fs";

import { moduleOf } from "./tests/modules.js";

writeFileSync("web/page/protocol.ts", (await moduleOf("questions"))("Protocol"));
