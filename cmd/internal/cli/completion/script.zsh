#compdef PROGRAM
_PROGRAM() {
	local -a lines candidates
	lines=("${(@f)$(${~words[1]} REQUEST "${(@)words[2,CURRENT]}" 2>/dev/null)}")
	[[ $PREFIX == --*=* ]] && compset -P 1 '*='
	if [[ $lines[-1] == :4 ]]; then
		candidates=("${(@)${(@)lines[1,-2]}/$'\t'/:}")
		_describe PROGRAM candidates
	else
		_files
	fi
}
if [[ $funcstack[1] == _PROGRAM ]]; then
	_PROGRAM # loaded from fpath
else
	compdef _PROGRAM PROGRAM
fi
