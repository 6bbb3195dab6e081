"""Checks a page with axe."""

from axe_playwright_python.base import AXE_SCRIPT

# What passed stays in the browser: it takes longer to hand over than to find.
_RUN = """async (part) => {
    const { violations } = await axe.run(part ?? document, { resultTypes: ["violations"] });
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}"""


def violations(tab, part=None):
    """Each rule that the page, or the part that a selector names, breaks."""
    if not tab.evaluate("'axe' in window"):
        tab.add_script_tag(content=AXE_SCRIPT)
    return tab.evaluate(_RUN, part)
