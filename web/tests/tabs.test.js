// The tabs that ask about the program as a whole.

import assert from "node:assert/strict";

import { addTo, fitsItsWidth, linkTo, numbered, openTab, press, reply, scenarios, sees, type } from "./browser.js";

const { scenario, atBothSizes } = scenarios();

/** Each tab, and what it shows before a reply, after the reply 3, and after an edit. */
for (const [tab, pane, waiting, answered, edited] of [
  ["This step", "#step-tab", /It asks for a reply/, /I4N3/, /Nothing has run yet/],
  ["Four definitions", "#definitions-answer", /waits for a reply to the INPUT in line 10/, /Line 30: the value of I.*has reached END/s, /ECMA-55 9 .*UMass 1973 8/s],
  ["Portable?", "#portable-answer", /Not settled.*INPUT has no reply left.*waits for a reply/s, /^Portable\..*has reached END/s, /^Not portable/],
  ["Lee's objects", "#objects-tab", /prompt.*validate-reply/s, /\[N\]: 3/, /s-name: Z/],
  ["Is this allowed?", "#judge-answer", /^inconclusive.*Press Run/s, /^conforms.*these replies: 3/s, /^violates/],
]) {
  atBothSizes(`"${tab}" follows a reply and an edit`, linkTo("INPUT N / FOR I=1 TO N / NEXT I / PRINT I"), async (page) => {
    await openTab(page, "Is this allowed?");
    await page.fill("#their-output", "? 3\n 4 \n");
    await openTab(page, tab);
    await page.click("#run");
    await sees(page, pane, waiting);
    await reply(page, "3");
    await sees(page, pane, answered);
    assert.doesNotMatch(await page.textContent(pane), /fatal exception/);
    await type(page, numbered("FOR I=1 TO 8 / NEXT I / PRINT I+Z"));
    await sees(page, pane, edited);
    assert.ok(await fitsItsWidth(page));
  });
}

atBothSizes('"Properties" follows an edit, outlasts a reply, and opens a counterexample', linkTo("INPUT N"), async (page) => {
  await openTab(page, "Properties");
  await sees(page, "#properties-answer", /^halves-round-up is open.*ties=down/s);
  await page.fill("#property", (await page.inputValue("#property")).replace("+.5)", "+.25)"));
  await page.click("#run");
  await reply(page, "3");
  await sees(page, "#properties-answer", /^halves-round-up fails.*n = 0/s);
  await press(page, "Open this counterexample in the editor");
  await sees(page, ".cm-line", "20 LET T(0+1)=2");
  await page.click("#run");
  await sees(page, "#output", "THE CLAIM IS FALSE");
  await openTab(page, "Properties");
  const property = await page.inputValue("#property");
  await page.fill("#property", property.replace("subscript.rounded", "abs"));
  await sees(page, "#properties-answer", "is it `function.abs`?");
  await page.fill("#property", property.replace("=2\"]", "=2 AND 1=1\"]"));
  await sees(page, "#properties-answer", "each text in the list is one comparison");
  await page.fill("#property", `${property}colour = 1\n`);
  await sees(page, "#properties-answer", /Row 11.*unknown field `colour`/s);
  assert.ok(await fitsItsWidth(page));
});

scenario("the four definitions give each value with its clause, say where one is silent, and put spacing last",
  linkTo("FOR I=1 TO 3 / PRINT 7 / NEXT I / PRINT I", "tab=definitions"), async (page) => {
    await sees(page, ".version", /UMass 1973.*3UMass 1973 7\.1\.2\.3\.1 The value that fails the test is not assigned/s);
    assert.deepEqual(await page.locator(".difference h3").allTextContents(),
      ["Line 30: the value of I", "Line 40: what is printed", "Line 20: the spacing (the first of 3 times)"]);
    await sees(page, ".version", /Lee 1972.*4our reading of Lee 1972 A3\.7/s);
    await page.click("#definitions-answer summary");
    await sees(page, "details .version", /␣7↵.*UMass 1973 is silent here.*ECMA-55 14\.4 One space comes after every number/s);
    await sees(page, "details .version", /Lee 1972 is silent or damaged here/);
    await page.getByTitle("Go to this step under UMass 1973").first().click();
    await sees(page, "#step", /^30 NEXT I.*the loop ends/);
    assert.deepEqual([await page.inputValue("#dialect"), await page.textContent("#variables")], ["umass73", "I3"]);
    await press(page, "Change it back");
    assert.equal(await page.inputValue("#dialect"), "ecma55");
  });

scenario("a hazard is marked in the editor, and either run can be stepped", linkTo("FOR X=0 TO 1 STEP .1 / NEXT X / PRINT X", "tab=portable"), async (page) => {
  await sees(page, ".cm-lintRange-warning", "20 NEXT X");
  for (const [run, words] of [["B", "the limit is passed"], ["A", "the limit is not passed"]]) {
    await openTab(page, "Portable?");
    await press(page, `Step run ${run}`);
    await sees(page, "#step", new RegExp(`^20 NEXT X.*${words}`));
  }
  await openTab(page, "Portable?");
  await press(page, "Step run B");
  await page.reload();
  await sees(page, "#profile-notice:visible", "numbers=binary32");
  await press(page, "Use the default");
  await openTab(page, "Portable?");
  await sees(page, ".cm-lintRange-warning", "20 NEXT X");
  await addTo(page, "STEP .1", "25");
  await page.locator(".cm-lintRange-warning").waitFor({ state: "detached" });
});

scenario('"Portable?" lists the outcomes of every order', linkTo("PRINT RND-RND", "tab=portable"), async (page) => {
  await sees(page, "#portable-answer", /Every order.*2 outcomes.*RND at column 14 goes before/s);
});

scenario("a program with RND is portable only given the same values of it", linkTo("PRINT RND", "tab=portable"), async (page) => {
  await sees(page, ".verdict", /^Portable\..* if it is given the same values of RND/);
});

scenario("the judge's verdict follows what is pasted", linkTo("PRINT 1/2", "tab=judge"), async (page) => {
  await press(page, "It printed nothing");
  await sees(page, "#judge-answer", /^violates/);
  for (const [output, verdict] of [[" .5\n", /^conforms/], [" 0.5\n", /^violates.*starts with its full stop/s]]) {
    await page.fill("#their-output", output);
    await sees(page, "#judge-answer", verdict);
  }
  await type(page, numbered("PRINT 4;X"));
  await page.fill("#their-output", " 4 BANANA");
  await sees(page, "#judge-answer", /^conforms.*taken for such a report/s);
  await type(page, numbered("PRNT 1/2"));
  await sees(page, "#judge-answer", /^Not checked\. ECMA-55 rejects the program in line 10/);
});

scenario("long work can be stopped, and begun again", "#tab=properties&program=10 END", async (page) => {
  const slow = (n) => `[[property]]\nname = "slow-${n}"\nfor = { n = "integer" }\nprogram = "10 FOR I=1 TO 99999\\n20 NEXT I\\n30 END"\nensures = ["I>1"]\n`;
  await page.fill("#property", Array.from({ length: 50 }, (_, n) => slow(n)).join(""));
  for (let n = 0; n < 2; n++) {
    await press(page, "Stop");
    await sees(page, "#properties-answer", "Stopped.");
    await press(page, "Try again");
  }
  await openTab(page, "Portable?");
  await sees(page, "#portable-answer", /^Portable\./);
});

const markup = "</script><img src=x onerror=alert(1)>";
const hostile = linkTo(`INPUT A$ / PRINT "${markup}";RND-RND`, `lenient=1&step=999&name=${encodeURIComponent(markup)}&reply=${encodeURIComponent("<b>x</b>")}`);
scenario("program text stays text in every view", hostile, async (page) => {
  await sees(page, "#output", markup);
  for (const [tab, answer] of [["Four definitions", "definitions"], ["Portable?", "portable"], ["Lee's objects", "objects"]]) {
    await openTab(page, tab);
    await sees(page, `#${answer}-answer`, markup);
  }
  await openTab(page, "Properties");
  await page.fill("#property", `[[property]]\nname = "${markup}"\nprogram = "10 END"\nprints = "${markup}"`);
  await sees(page, "#properties-answer", markup);
  await openTab(page, "Is this allowed?");
  await page.fill("#their-output", "? <b>x</b>\n<img src=y>");
  await sees(page, "#judge-answer", "<img src=");
  assert.equal(await page.locator("img:not(.cm-widgetBuffer), #output b").count(), 0);
});
