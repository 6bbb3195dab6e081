// The search box with its suggestions, and the page for a callsign that is not found.
{
  const { callsigns } = awardsite;
  const asked = new URLSearchParams(location.search);
  // From an event's pages, the search leads to that event on the callsign's page.
  const event = location.href.slice(awardsite.root.href.length).match(/^[^/]+\/events\/([^/]+)\//);

  function open(call) {
    awardsite.remember(call);
    location.href = callsigns.page(call) + (event ? `#${event[1]}` : "");
  }

  function addSuggestions(form, input) {
    const list = Object.assign(document.createElement("ul"), { id: "_suggestions", role: "listbox", hidden: true });
    list.setAttribute("aria-label", input.placeholder);
    form.append(list);
    const aria = (name, value) => input.setAttribute(`aria-${name}`, value);
    input.setAttribute("role", "combobox");
    aria("autocomplete", "list");
    aria("controls", list.id);
    let calls = [];
    let chosen = -1;

    function show(found, index = -1) {
      [calls, chosen] = [found, index];
      list.replaceChildren(
        ...calls.map((call, at) => {
          const option = Object.assign(document.createElement("li"), { id: `_option${at}`, textContent: call });
          option.setAttribute("role", "option");
          option.setAttribute("aria-selected", at === chosen);
          option.onclick = () => open(call);
          return option;
        }),
      );
      list.hidden = !calls.length;
      aria("expanded", !list.hidden);
      aria("activedescendant", chosen < 0 ? "" : `_option${chosen}`);
    }

    show([]);
    // Keeps the focus in the field, or the list would close before the click lands.
    list.onmousedown = (press) => press.preventDefault();
    input.onblur = () => show([]);
    input.oninput = async () => {
      const typed = input.value;
      const found = await callsigns.beginningWith(typed, 6).catch(() => []);
      if (input.value === typed && document.activeElement === input) show(found);
    };
    input.onkeydown = (press) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[press.key];
      if (step && calls.length) show(calls, chosen < 0 && step < 0 ? calls.length - 1 : (chosen + step + calls.length) % calls.length);
      else if (press.key === "Enter" && chosen >= 0) open(calls[chosen]);
      else if (press.key === "Escape") show([]);
      else return;
      press.preventDefault();
    };
  }

  for (const form of awardsite.all("form[role=search]").slice(0, 1)) {
    const input = form.elements.call;
    Object.assign(input, { autocomplete: "off", autocapitalize: "characters", spellcheck: false, enterKeyHint: "search" });
    input.value = asked.get("call") || awardsite.remembered();
    input.onfocus = () => input.select();
    addSuggestions(form, input);
    form.onsubmit = async (submission) => {
      submission.preventDefault();
      if (!input.value.trim()) return input.focus();
      const call = await callsigns.find(input.value).catch(() => null);
      call ? open(call) : form.submit();
    };
  }

  async function answer(typed) {
    const call = await callsigns.find(typed);
    // A page that the host has just reported missing must not be tried again.
    if (call && callsigns.page(call) !== asked.get("missing")) {
      awardsite.remember(call);
      return location.replace(callsigns.page(call) + location.hash);
    }
    const section = document.getElementById("_not-found");
    section.querySelector("[data-call]").textContent = callsigns.tidy(typed) || typed.slice(0, 40);
    for (const other of (await callsigns.near(typed, 10)).filter((other) => other !== call)) {
      const item = section.querySelector("template").content.cloneNode(true);
      const onclick = () => awardsite.remember(other);
      Object.assign(item.querySelector("a"), { href: callsigns.page(other), textContent: other, onclick });
      section.querySelector("ul").append(item);
    }
    section.hidden = false;
  }

  if (awardsite.page === "search" && asked.get("call")) {
    answer(asked.get("call")).catch(() => (document.getElementById("_search-failed").hidden = false));
  }
}
