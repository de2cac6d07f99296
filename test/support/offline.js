const { offlineEnvironment } = require("../../scripts/offline");

const environment = offlineEnvironment(process.env);
for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
Object.assign(process.env, environment);
