// Offers `awardsite.each`, which does something to each element that fits, also to those that `added` is told of later.
import { awardsite } from "./common.js";

const tasks = [];
awardsite.each = (selector, /** @type {(element: any) => void} */ task) => {
  tasks.push([selector, task]);
  awardsite.all(selector).forEach(task);
};
awardsite.added = (parent) => tasks.forEach(([selector, task]) => parent.querySelectorAll(selector).forEach(task));
