import { runInThisContext } from "node:vm";

import { serve } from "../adapter.mjs";

serve((request) => runInThisContext(request.program)(request), { without: ["terminal"] });
