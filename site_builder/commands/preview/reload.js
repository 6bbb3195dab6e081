// Reloads the page when the preview has been built again.
(() => {
  const { stateUrl, version } = document.currentScript.dataset;
  const look = async () => {
    try {
      const answer = await fetch(stateUrl, { cache: "no-store" });
      const isOld = answer.ok && (await answer.text()) !== version;
      // The organiser's page cancels this while it holds edits that are not saved.
      if (isOld && dispatchEvent(new Event("awardsite:rebuilt", { cancelable: true }))) return location.reload();
    } catch {
      // The server has stopped; it may be started again.
    }
    setTimeout(look, 500);
  };
  look();
})();
