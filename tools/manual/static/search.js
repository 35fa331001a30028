// Few users write a figure of their own, so a search lists kit after everything else.
const KIT_PENALTY = 100; // more than any score of Sphinx's

function scored([page, , , description, score]) {
  if (page.startsWith("reference/kit.")) return score - KIT_PENALTY;
  return /^Python (class|function)/.test(description) ? score + 1 : score; // before an attribute of the same name
}

// Sphinx starts the search on this event too, but listens later. Only the page of results has a Scorer.
document.addEventListener("DOMContentLoaded", () => window.Scorer && (Scorer.score = scored));
