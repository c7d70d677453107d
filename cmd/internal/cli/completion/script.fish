# fish completion for PROGRAM
function __PROGRAM_complete
    set -l words (commandline -opc)
    set -l last (commandline -ct)
    set -l flag (string match -r -- '^--[^=]*=' "$last")
    set -l lines (command $words[1] REQUEST $words[2..] "$last" 2>/dev/null)
    if test "$lines[-1]" != :4
        __fish_complete_path "$last"
    else if test (count $lines) -gt 1
        printf '%s\n' "$flag"$lines[1..-2]
    end
end
complete -c PROGRAM -e
complete -c PROGRAM -f -a '(__PROGRAM_complete)'
