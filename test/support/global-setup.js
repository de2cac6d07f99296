const { bundle } = require("../../scripts/build");

// The tests drive the bundles that users get, so these are rebuilt first.
module.exports = () => bundle();
