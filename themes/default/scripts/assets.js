// Finds what is loaded only when it is needed, in the version that belongs to this script.
import { awardsite } from "./common.js";

const version = new URL(/** @type {HTMLScriptElement} */ (document.currentScript).src).search;
export const asset = (name) => awardsite.url(`assets/${name}${version}`);

// The phrases of site_builder/website/pages/script_words.py. A script tag also works from a local folder.
let loading;
export async function word(name) {
  await (loading ||= new Promise((onload) => {
    document.head.append(Object.assign(document.createElement("script"), { src: asset(`words/${awardsite.language}.js`), onload }));
  }));
  return awardsite.loaded.words[name];
}
