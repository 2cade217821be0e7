// Every pattern must take linear time on any text. So a value either matches for certain once it
// has begun, or has a bounded length. The benchmarks have a row that measures this.

/**
 * How to find one kind of secret in text. `before` matches what stands before the value. If it
 * captures a name, the value is masked only when that name is a secret's. `value` is tried right
 * after it, and what it captures, such as an opening quote, stays visible.
 */
export type SecretPattern = readonly [before: RegExp, value: RegExp];

/**
 * A value in code or in a query. The alternatives are, in order: a list of strings, a string in
 * escaped quotes, a string in plain quotes, ODBC's braces, a number in an object, a credential that
 * has several parts, and a bare word with its optional scheme.
 */
const VALUE =
  /(\[\s*\\*["']).*?(?=\\{0,7}["']\s*\]|$)|(\\+["']).*?(?=(?<!\\)\2|$)|(["'`])(?:\\.|\3\3|(?!\3).)*|\{[^}]*\}?|(?<=: ?)\d+(?=\s*[,}])|(?:digest |aws4-)[^\n]*|(?:(?:bearer|basic|token|negotiate|apikey) +)?(?:[^\s&;"']|["']\b)+/isy;

/** The rest of a shell argument that began with `name:`, in double quotes, single quotes or none. */
const REST_OF_ARGUMENT =
  /(?<="[^\s"]+ ?)(?:\\.|[^"\n])+|(?<='[^\s']+ ?)[^'\n]+|(?:(?:bearer|basic|token|negotiate|apikey) +)?\S+/iy;

const REST_OF_LINE = /\S.*/y;

/**
 * `://user:` where no port follows, and then the rest of that URL. A URL that failed to parse may
 * have anything in its password, so `maskText` looks in that rest for the `@` that ends it.
 */
export const URL_AFTER_USER =
  /(:\/\/[^\s:/?[]*:)(?!\s|\d+(?:\/|\?\w+=|["'](?:[,:)\]}>]|\W?\s)|[^\w\s@…]?(?:\s|$)))([^\s@]*(?: [^\n@]{0,64}(?=@))?(?:(?!:\/\/)\S)*)/g;

/** Applied in order, each to the text that the one before it left. */
export const SECRET_PATTERNS: readonly SecretPattern[] = [
  // The values that drizzle bound to a query, and the row or key that PostgreSQL refused. They may
  // span lines, so only a stack frame ends them.
  [
    /Failed query: .*?(?:\nparams: |$)|Failing row contains |Key \((\w+)\)=/gs,
    /.+?(?=\n {4}at |$)/sy,
  ],

  // A long token in the place of a URL's user: `https://TOKEN@host`. Before a password, which
  // is masked by now, it must be longer still.
  [/:\/\//g, /[\w.%=-]{20,}(?=:?@(?!sha\d+:))|[\w.%=-]{32,}(?=:\[)/y],

  // Any header in a raw HTTP message, whose lines end in CRLF.
  [/(?:^(?=.*\r)|\r\n)[ \t<>]*([\w-]+):[ \t]*/gm, REST_OF_LINE],

  // A header on a line of its own, but not a complaint such as `Authorization: is required`. Any
  // other name with a hyphen may be a plugin's, so a sentence after it stays: `user-auth: is down`.
  [
    /^[ \t<>]*(authorization|cookie|(?:x|set|proxy)-[\w-]+|[\w-]+-\w+(?!: (?!bearer|basic|token|negotiate|apikey)\W?(?:[a-z']+|\d{1,3})\W? \S)):[ \t]*(?!(?:is|must|should|not?|too|required|missing|invalid|expected|expired)(?: |\.?$))/gim,
    REST_OF_LINE,
  ],

  // curl's `-H "Authorization: …"`.
  [/\B-(?:H|-header)\W{1,5}(\w[\w-]*): ?/g, REST_OF_ARGUMENT],

  // curl's `-u user:password`, but not Docker's `-u 1000:1000` or a URL.
  [/(?:^|\s)-(?:u|-user)[ =]["']?(?!\d+:\d)[\w.@-]*:(?!\/\/)/g, REST_OF_ARGUMENT],

  // `--password value`, but not a sentence about the option, or its usage.
  [
    /(?:^|\s)--(?!no-)([\w-]+) (?![-<[]|(?:to|or|and|for|requires|option|flag|argument|is|must|should|not?|too|required|missing|invalid|expected|expired)(?: |\.?$))/gm,
    VALUE,
  ],

  // A password with spaces in a connection string, which a `;` before it or after it shows.
  [
    /(?:password|pwd|secret)(?:=| = )(?![\s\\"'{])/gi,
    /(?<=; ?[\w ]+= ?)(?:(?![ &]\w+=|["']\B)[^;\n])+|(?:(?![ &]\w+=|["']\B)[^;\n]){1,100}(?=;)/y,
  ],

  // `name=value` and `Authorization: Bearer …` anywhere, but not `Unexpected token = in JSON`.
  [
    /(?:^|[^\w.-])([\w.-]+)(?:]?=| = (?<!expected token = )|: ?(?=bearer |basic )(?<=authorization: ?))/gi,
    VALUE,
  ],

  // A property in JSON, in JSON inside a string, or as `console.log` prints it. A name without
  // quotes must follow `{` or `,`, since `password: "abc" is too short` is a message.
  [
    /(?:^|[^\w.-])([\w.-]+)(?:\\*["']\s*(?::|=>)|:(?<=[{,]\s*[\w.-]+:))\s*(?=(?:\[\s*)?\\*["'`]|\d+\s*[,}])/g,
    VALUE,
  ],

  // The signature of a signed URL.
  [/[?&;](?:x-\w+-)?sig(?:nature)?=/gi, VALUE],

  // The rejected value in mongoose's messages, after its path or before it.
  [
    /path `([\w.-]+)` (?:\(`|with value `|is invalid \()/gi,
    /.*?(?=`, length |`\) |[`)]\.?(?:$|, [\w.-]+:)|$)/my,
  ],
  [/for value (?=.{0,200}? path "([\w.-]+))/g, VALUE],
];
