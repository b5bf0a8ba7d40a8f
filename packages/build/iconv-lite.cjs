// raw-body uses iconv-lite only to decode text. The kit needs bytes, so half a megabyte stays out.
module.exports = {};
