// raw-body uses bytes only to read a limit such as "5mb". The kit always gives it a number.
module.exports = { parse: (limit) => limit };
