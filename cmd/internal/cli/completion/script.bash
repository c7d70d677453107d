# bash completion for PROGRAM
_PROGRAM() {
	local words=() word line
	for word in "${COMP_WORDS[@]:1:COMP_CWORD}"; do
		[[ $word == = ]] || words+=("$word") # bash cuts --flag=value into three words
	done
	[[ ${COMP_WORDS[COMP_CWORD]} == = ]] && words+=("")
	COMPREPLY=()
	while IFS= read -r line; do
		case $line in
		:4) compopt +o default 2>/dev/null ;;
		:*) ;;
		*) COMPREPLY+=("$line") ;;
		esac
	done < <("${COMP_WORDS[0]/#\~/$HOME}" __completeNoDesc "${words[@]}" 2>/dev/null)
}
complete -o default -F _PROGRAM PROGRAM
