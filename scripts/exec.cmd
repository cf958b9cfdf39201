@rem package.json says "exec node" so that no shell stands between npm's signals and Node.
@rem Windows has no exec, and finds this file instead.
@%*
