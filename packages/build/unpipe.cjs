// The rest of unpipe is for streams from before Node 0.10.
module.exports = (stream) => stream.unpipe?.();
