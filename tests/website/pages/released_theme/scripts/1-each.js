// Does something to each element that fits, also to those that `awardsite.added` is told of later.
{
  const tasks = [];
  awardsite.each = (selector, task) => {
    tasks.push([selector, task]);
    awardsite.all(selector).forEach(task);
  };
  awardsite.added = (parent) => tasks.forEach(([selector, task]) => parent.querySelectorAll(selector).forEach(task));
}
