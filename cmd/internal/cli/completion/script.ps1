# PowerShell completion for PROGRAM
Register-ArgumentCompleter -Native -CommandName PROGRAM -ScriptBlock {
    param($last, $line, $cursor)
    $program, $words = $line.CommandElements | Where-Object { $_.Extent.StartOffset -lt $cursor } | ForEach-Object { $_.Extent.Text }
    $words = @($words | Where-Object { $_ })
    if ($last -eq '') {
        # Older versions drop an empty argument unless it is in quotes.
        $words += if ($PSNativeCommandArgumentPassing -in $null, 'Legacy') { '""' } else { '' }
    }
    $flag = if ($last -match '^--[^=]*=') { $Matches[0] } else { '' }
    & $program REQUEST @words 2>$null | Where-Object { $_ -notmatch '^:' } | ForEach-Object {
        $word, $description = $_ -split "`t"
        [System.Management.Automation.CompletionResult]::new($flag + $word, $word, 'ParameterValue', "$description ")
    }
}
