// The search page. Sphinx's own search splits "2.15" in two, minds accents, and cannot show an
// excerpt from disk. This one keeps Sphinx's stemmer and stop words, and ranks with MiniSearch.

(() => {
  // A number such as 2.15, D.3 or 6.A is one word, and the s of "Prisoner's" is none.
  const WORD =
    /(?:\d+|(?<![\p{L}\d])\p{L})(?:\.(?:\d+|\p{L}(?!\p{L})))+|(?!(?<=['’])s\b)[\p{L}\p{M}\d]+/gu;
  const SPELLINGS = {
    α: "alpha",
    β: "beta",
    γ: "gamma",
    δ: "delta",
    θ: "theta",
    λ: "lambda",
    π: "pi",
    eq: "equation",
    eqn: "equation",
    eqs: "equation",
    fig: "figure",
    figs: "figure",
    eqns: "equation",
    tab: "table",
    errata: "erratum",
    gray: "grey",
    center: "centre",
    license: "licence",
  };
  // Other words for what a reader's word means. The summary names those that were found.
  const SYNONYMS = [
    [["chicken"], ["hawk", "snowdrift"]],
    [["citation"], ["cite"]],
    [["bibliography"], ["references"]],
    [["typo", "misprint", "mistake", "error", "wrong", "correction", "corrigendum"], ["erratum"]],
  ];
  const KIND = "fig(?:ure)?s?|tab(?:le)?s?|eq(?:uation|n)?s?|theorem|section|chapter";
  const JOINED = new RegExp(`\\b(${KIND})\\.?(?=[a-z]?\\.?\\d)`, "gi");
  const MOST_NAMED = 3; // of the words that one word was read as
  const EXCERPT = { before: 70, length: 240 };
  const stemmer = new Stemmer();

  const tokenize = (text) => text.match(WORD) ?? [];
  const isWord = (term) => /^\p{L}{3,}$/u.test(term);

  function spelling(word) {
    const bare = word.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
    return Object.hasOwn(SPELLINGS, bare) ? SPELLINGS[bare] : bare;
  }

  // The book has "behaviour" and "normalise", and the paper "behavior" and "normalize".
  const american = (word) =>
    word
      .replace(/(?<=\p{L}{3})our/u, "or")
      .replace(/(?<=\p{L}{3}[lmnr][iy])s(?=e|ation|ing)/u, "z");

  function processTerm(word) {
    const term = spelling(word);
    if (stopwords.includes(term)) return null;
    return isWord(term) ? stemmer.stemWord(american(term)) : term;
  }

  const KINDS = ["equation", "figure", "table"].map(processTerm);
  const FIELDS = ["title", "stressed", "text", "code", "corrects"];
  const index = new MiniSearch({
    fields: FIELDS,
    tokenize,
    processTerm,
    searchOptions: { boost: { title: 4, stressed: 4, code: 0.3 } },
  });
  index.addAll(searchRecords.map((record, id) => ({ ...record, id })));

  // The book's whole words. A slip is close to its word but not to that word's stem.
  const vocabulary = new MiniSearch({ fields: ["id"] });
  const everything = searchRecords.flatMap((record) => FIELDS.map((name) => record[name]));
  const spellings = new Set([...new Set(tokenize(everything.join(" ")))].map(spelling));
  vocabulary.addAll([...spellings].filter(processTerm).map((id) => ({ id })));

  /** Every exchange of two neighbouring letters, which MiniSearch would count as two slips. */
  const exchanges = (word) =>
    Array.from(word.slice(1), (next, i) => word.slice(0, i) + next + word[i] + word.slice(i + 2));

  // A number with a letter, such as A.1 or 6.A, by how it looks without its point.
  const lettered = searchRecords.map(({ number = "" }) => number.toLowerCase());
  const POINTED = new Map(
    lettered.filter((each) => /[a-z]/.test(each)).map((each) => [each.replace(".", ""), each]),
  );

  /** A query's words, with "fig3.2", "A1" and "5.20b" as the book writes them. */
  function wordsOf(query) {
    const spaced = query.replace(JOINED, "$1 ").replace(/(?<=\d\.\d+)[a-z]\b/gi, "");
    const words = tokenize(spaced).map(spelling).filter(processTerm);
    return words.map((word) => POINTED.get(word) ?? word);
  }

  const isKnown = (word) => index.search(word).length > 0;

  /** What a word may stand for: itself and its synonyms, or else words that it begins or that are
      one slip away, or else those that are further off. */
  function readings(word) {
    const isSame = (other) => processTerm(other) === processTerm(word);
    const [, synonyms = []] = SYNONYMS.find(([words]) => words.some(isSame)) ?? [];
    if (!isWord(word) || synonyms.length || isKnown(word)) return [word, ...synonyms];
    const close = {
      queries: [{ queries: [word], prefix: true, fuzzy: 1 }, ...exchanges(word)],
    };
    const found = vocabulary.search(close);
    return (found.length ? found : vocabulary.search(word, { fuzzy: 0.25 })).map(({ id }) => id);
  }

  /** A word is best explained by the paper's chapters. For a name in code, search inverts this. */
  function weight(id) {
    const { path, page } = searchRecords[id];
    if (/\/(api|audit|errata)\.html$/.test(path)) return 0.25;
    return /^\d/.test(page) ? 1.5 : 1;
  }

  /** Whoever types a number or a page's name wants what bears it, then errata, then mentions. The
      bibliography comes after the book's own words. */
  function precedence({ id, terms, match }) {
    const { title, page, number, authors } = searchRecords[id];
    if (authors) return -1;
    if (terms.includes(number?.toLowerCase())) return 2;
    const named = tokenize(title)
      .map(processTerm)
      .filter((term) => term && isWord(term));
    if (title === page && named.join() === terms.join()) return 2;
    const numbers = terms.filter((term) => /\d/.test(term));
    const isCorrected = (term) => match[term].includes("corrects");
    const kinds = terms.filter((term) => KINDS.includes(term));
    return Number(numbers.length > 0 && [...numbers, ...kinds].every(isCorrected));
  }

  /** The records that hold a reading of every word, the best first. */
  function search(words, isCode) {
    const boostDocument = (id) => (isCode ? 1 / weight(id) : weight(id));
    const queries = words.map((word) => {
      const stems = new Map(readings(word).map((reading) => [processTerm(reading), reading]));
      return { combineWith: "OR", queries: [...stems.values()] };
    });
    const results = index.search({ combineWith: "AND", queries }, { boostDocument });
    return results.sort((first, second) => precedence(second) - precedence(first));
  }

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  const occurrences = (text, terms) =>
    [...text.matchAll(WORD)].filter(([word]) => terms.includes(processTerm(word)));

  /** The words around the first occurrence of a term. */
  function excerpt(text, terms) {
    const first = occurrences(text, terms)[0]?.index ?? 0;
    const start = first > EXCERPT.before ? text.lastIndexOf(" ", first - EXCERPT.before) + 1 : 0;
    const end = text.indexOf(" ", start + EXCERPT.length);
    const shown = end < 0 ? text.slice(start) : `${text.slice(start, end)} …`;
    return start ? `… ${shown}` : shown;
  }

  function marked(text, terms) {
    const pieces = [];
    let done = 0;
    for (const { 0: word, index: start } of occurrences(text, terms)) {
      pieces.push(text.slice(done, start), element("mark", {}, word));
      done = start + word.length;
    }
    return [...pieces, text.slice(done)];
  }

  /** A section may be long, so its address names the words, for found.js to bring into view. */
  function address({ id, terms, match }) {
    const { path, anchor, number, text, code = "" } = searchRecords[id];
    const titled = (fields) => fields.includes("title") || fields.includes("corrects");
    const inTitle = Object.values(match).every(titled);
    const words = new Set(occurrences(`${text} ${code}`, terms).map(([word]) => word));
    const find = new URLSearchParams({ find: [...words].join(" ") });
    const query = terms.includes(number?.toLowerCase()) || inTitle || !words.size ? "" : `?${find}`;
    return path + query + (anchor ? `#${anchor}` : "");
  }

  function entry(result) {
    const { id, match } = result;
    const terms = precedence(result) > 0 ? [] : result.terms; // the 2 of "Table 2" is no entry's value
    const { page, title, authors, text, code } = searchRecords[id];
    const onlyInCode = Object.values(match).every((fields) => fields.join() === "code");
    const context = excerpt(onlyInCode ? code : text, terms);
    return element(
      "li",
      {},
      element("a", { href: address(result) }, authors ?? title),
      element("span", { className: "mls-place" }, title === page ? "" : ` · ${page}`),
      element("p", { className: "context" }, ...marked(context, terms)),
    );
  }

  const quoted = (words) => `“${words}”`;
  const counted = ({ length }) => (length === 1 ? "1 result" : `${length || "No"} results`);

  /** A sentence, if some of these results are for other words than this one. */
  function otherReadings(word, results) {
    const found = new Set(results.flatMap(({ terms }) => terms));
    found.delete(processTerm(word));
    const others = readings(word).filter((reading) => found.delete(processTerm(reading)));
    if (!others.length) return "";
    const named = others.slice(0, MOST_NAMED).map(quoted);
    if (others.length > MOST_NAMED) named.push("other words");
    const list = new Intl.ListFormat("en-GB").format(named);
    if (isKnown(word)) return `${quoted(word)} was also read as ${list}.`;
    return `${quoted(word)} is not in the book, so it was read as ${list}.`;
  }

  /** The results, and sentences that say just what was searched for. */
  function answer(query) {
    const isCode = /\w_\w|\w\w\.\p{L}{2}|\(\)/u.test(query);
    const words = wordsOf(query);
    const results = search(words, isCode);
    const asked = `${counted(results)} for ${quoted(query)}.`;
    if (results.length) {
      const notes = [...new Set(words)].map((word) => otherReadings(word, results)).filter(Boolean);
      const isAsAsked = words.every(isKnown);
      return [results, isAsAsked ? [asked, ...notes] : [...notes, `${counted(results)}.`]];
    }
    // An equation's errata must not stay hidden because a question about it had other words.
    const numbers = words.filter((word) => /\d/.test(word) || KINDS.includes(processTerm(word)));
    const wider = /\d/.test(numbers.join()) ? search(numbers, isCode) : [];
    if (!wider.length) return [[], [asked]];
    return [wider, [asked, `${counted(wider)} for ${quoted(numbers.join(" "))} alone.`]];
  }

  function show(query) {
    const [results, sentences] = answer(query);
    const summary = query.trim() ? sentences.join(" ") : "";
    document.querySelector(".search-summary").textContent = summary;
    document.querySelector("ul.search").replaceChildren(...results.map(entry));
  }

  const field = document.querySelector(".bd-search-container input");
  field.value = new URLSearchParams(location.search).get("q") ?? "";
  field.addEventListener("input", () => {
    show(field.value);
    const here = new URL(location);
    here.search = new URLSearchParams({ q: field.value }); // for Back to return to
    history.replaceState(history.state, "", here);
  });
  field.focus({ preventScroll: true });
  show(field.value);
})();
