// Keeps data that may hold files in this browser. The text is written at once, since a phone ends a tab unannounced.
import { fileUrl } from "./basics.js";

export const STORE_KEY = `awardsite.drafts ${fileUrl("")}`;
/** @type {WeakMap<File, string>} */
const idsOfFiles = new WeakMap();
export const browserStore = { isFailing: false, filesOnTheWay: 0 };

function inFileStore(task) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(STORE_KEY);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", "readwrite");
      const request = task(transaction.objectStore("files"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  });
}

// The bytes are stored and not the File, which Safari loses when it clears its temporary files.
function storedFile(file) {
  if (!idsOfFiles.has(file)) {
    const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
    idsOfFiles.set(file, id);
    browserStore.filesOnTheWay++;
    file
      .arrayBuffer()
      .then((bytes) => inFileStore((files) => files.put(bytes, id)))
      .catch(() => (browserStore.isFailing = true))
      .finally(() => browserStore.filesOnTheWay--);
  }
  return { storedFile: idsOfFiles.get(file), name: file.name, type: file.type };
}

export const asStoredText = (data) =>
  JSON.stringify(data, (key, value) => (value instanceof File ? storedFile(value) : value));

export function storedText() {
  try {
    return localStorage.getItem(STORE_KEY) ?? "";
  } catch {
    return ""; // the browser allows no storage
  }
}

// An empty text empties the store.
export function storeText(text) {
  try {
    if (text) return localStorage.setItem(STORE_KEY, text);
    localStorage.removeItem(STORE_KEY);
    inFileStore((files) => files.clear()).catch(() => {});
  } catch {
    browserStore.isFailing = true;
  }
}

// Calls `use` with the data and the names of the files that are lost: at once, unless there are files to wait for.
export function readStoredText(text, use) {
  const [wanted, found, lost] = [[], new Map(), []];
  JSON.parse(text, (key, value) => (value?.storedFile && wanted.push(value), value));
  const finish = () => use(JSON.parse(text, (key, value) => (value?.storedFile ? found.get(value.storedFile) : value)), lost);
  const load = async ({ storedFile: id, name, type }) => {
    const bytes = await inFileStore((files) => files.get(id)).catch(() => undefined);
    if (!bytes) return lost.push(name);
    found.set(id, new File([bytes], name, { type }));
    idsOfFiles.set(found.get(id), id);
  };
  if (wanted.length) Promise.all(wanted.map(load)).then(finish);
  else finish();
}
