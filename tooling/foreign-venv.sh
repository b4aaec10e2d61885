# Prints why the environment $1 cannot serve this checkout, or nothing if it can. The Makefile asks.
# $2 is the interpreter that the user named, if any.
venv=${1:-.venv}
[ -f "$venv/pyvenv.cfg" ] || exit 0

# venv records its command line, which ends with the folder that it made.
made_in=$(sed -n 's|^command = .* -m venv [^/]*||p' "$venv/pyvenv.cfg")
identity='import os, sys; print(os.path.realpath(sys.base_prefix), sys.version)'

if [ -n "$made_in" ] && ! [ "$made_in" -ef "$venv" ]; then
  echo "was copied or moved here"
elif ! has=$("$venv/bin/python" -I -c "$identity" 2>/dev/null); then
  echo "has lost its interpreter"
elif [ -n "$2" ] && [ "$has" != "$(eval "$2" -I -c '"$identity"' 2>/dev/null)" ]; then
  echo "has another interpreter than the one in PYTHON"
fi
