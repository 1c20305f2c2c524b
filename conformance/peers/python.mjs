// Runs python.py in Pyodide, which is CPython 3.12 compiled to WebAssembly. Debian 12 has only 3.11.
import { readFileSync } from "node:fs";
import { npmPackage, serve } from "./serve.mjs";

const python = await npmPackage("pyodide").loadPyodide();
python.runPython(readFileSync(new URL("python.py", import.meta.url), "utf8"));
const tokensAsJSON = python.globals.get("tokens_as_json");
await serve((text) => JSON.parse(tokensAsJSON(text)));
