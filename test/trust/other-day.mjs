// For `node --import`: makes a backend believe that it starts at the time that this file's URL has as its query.
const realNow = Date.now;
const shift = Date.parse(new URL(import.meta.url).search.slice(1)) - realNow();
Date.now = () => realNow() + shift;
