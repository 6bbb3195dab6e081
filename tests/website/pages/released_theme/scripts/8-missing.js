// The links to "My contact is missing" take the callsign along.
for (const link of awardsite.all('main a[href$="/missing.html"]')) {
  const call = document.querySelector("h1.callsign")?.textContent || new URLSearchParams(location.search).get("call");
  if (call) link.search = new URLSearchParams({ call });
}
