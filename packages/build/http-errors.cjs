// What raw-body needs of http-errors. The real one loads `path` in a way that breaks ESM bundles.
module.exports = (_status, message, fields) => Object.assign(new Error(message), fields);
