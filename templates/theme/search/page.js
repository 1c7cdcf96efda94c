// The page of results, whose URL holds the query.

const MOST_RESULTS_ON_PAGE = 100;

/**
 * @param {HTMLInputElement} input
 * @param {HTMLElement} place
 */
function startPage(input, place) {
  const list = element("ol", {});
  const status = element("p", { class: "more", role: "status" });
  const ask = answerer(MOST_RESULTS_ON_PAGE, show);

  /** @param {Answer} answer */
  function show(answer) {
    const query = input.value.trim();
    const count = answer.matches.length;
    const counted = `${count === MOST_RESULTS_ON_PAGE ? "The first " : ""}${count} ${count === 1 ? "result" : "results"}`;
    list.replaceChildren(...answer.matches.map((match) => element("li", {}, resultLink(match))));
    list.ariaBusy = String(answer.state === "pending");
    status.textContent = query === "" ? "" : remarkOn(answer) || `${counted} for “${query}”`;
  }

  place.append(status, list);
  input.addEventListener("input", () => {
    const query = input.value.trim();
    history.replaceState(null, "", `?${new URLSearchParams({ q: query })}`);
    ask(query);
  });
  input.addEventListener("keydown", ({ key }) => key === "Enter" && list.querySelector("a")?.click());
  if (input.value === "") input.focus();
  ask(input.value.trim());
}
