// What a link to the playground holds: `#open=NAME`, `program=`, `stdin=` and `ask=`, in any mix.
// Texts are base64url, because the theme fails on an anchor that decodes to a quote or a line feed.

/**
 * @typedef {object} About
 * @property {string} [name] of the case or example that it came from
 * @property {string} [description]
 * @property {string} [expected] the case's keys
 * @property {string} [rule] the address of the rule that the case tests
 * @property {string} [written] the case's program before `repeat`, if it is too large to edit
 * @typedef {import("./runner.mjs").Request & About} Opened
 */

/** Longer addresses are cut short by some browsers and by most places where one is pasted. */
const MOST_CHARACTERS = 60_000;

/** @type {Opened} */
const WELCOME = {
  program: `# Change me, and run.
for n in 1 to 3
    print "$n... "
    sleep 200
echo "Hello from Dash!"

pwd
ls
`,
  stdin: "",
  ask: true,
  top: "/home/dash",
  start: "",
  home: "/home/dash",
  dirs: ["music"],
  files: ["notes.txt", "projects/hello.dash", "projects/todo.txt"],
  links: [],
};

/** @type {(text: string) => string} */
function encode(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @type {(field: string) => string} */
function decode(field) {
  try {
    const bytes = Uint8Array.from(atob(field.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Error("its text is damaged or cut short");
  }
}

/** @type {(name: string | null | undefined) => Promise<Opened>} */
async function named(name) {
  if (!name) return WELCOME;
  const response = /^\w[\w.-]*(\/\w[\w.-]*)+$/.test(name) ? await fetch(`programs/${name}.json`) : undefined;
  if (!response?.ok) throw new Error(`there is no case or example called ${name.slice(0, 100)}`);
  return { ...WELCOME, ...(await response.json()), name };
}

/** Gives what the link names, and that with the link's changes. @type {(hash: string) => Promise<Opened[]>} */
export async function read(hash) {
  const fields = new URLSearchParams(hash.slice(1));
  const original = await named(fields.get("open"));
  if (original.written !== undefined) return [original, original];
  const changed = { ...original };
  for (const [key, field] of fields) {
    if (key === "program" || key === "stdin") changed[key] = decode(field);
    if (key === "ask") changed.ask = field === "true";
  }
  return [original, changed];
}

/** Gives null if it would be too long. @type {(original: Opened, changed: Opened) => string | null} */
export function write(original, changed) {
  const fields = new URLSearchParams(original.name ? { open: original.name } : {});
  if (changed.program !== original.program || !original.name) fields.set("program", encode(changed.program));
  if (changed.stdin !== original.stdin) fields.set("stdin", encode(changed.stdin));
  if (changed.ask !== original.ask) fields.set("ask", String(changed.ask));
  const hash = `#${fields}`;
  return hash.length <= MOST_CHARACTERS ? hash : null;
}
