# Runs every example that Get-Help shows, each in a folder of its own, and holds its result against HelpExpectations.ps1.
# Gives a line for each: "ok", or what went wrong. An expectation that has no example gives a line too.
param([string] $Manifest, [string] $Folder)

function ConvertTo-PlainText([object[]] $Output) {
    $lines = ($Output | Out-String -Width 300) -split '\r?\n' -replace '\e\[[\d;]*m' -replace '\s+', ' '
    $lines.Trim().Where({ $_ }) -join "`n"
}

# What is wrong with the example's result, or nothing.
function Find-Problem([string] $Code, [hashtable] $Expected) {
    if (-not $Expected.Match) {
        return 'has no expectation in HelpExpectations.ps1'
    }

    try {
        $output = @(& ([scriptblock]::Create($Code)) 2>&1 3>&1)
        $complaints = $output.Where({ $_ -is [Management.Automation.ErrorRecord] -or $_ -is [Management.Automation.WarningRecord] })
        if ($complaints) {
            return "complained: $complaints"
        }

        $text = ConvertTo-PlainText ($Expected.View ? (& $Expected.View @output) : $output)
    }
    catch {
        return "failed: $_"
    }

    $unmatched = @($Expected.Match).Where({ $text -cnotmatch "(?m)$_" })
    if ($unmatched) {
        $start = $text.Substring(0, [Math]::Min($text.Length, 1000)).Replace("`n", ' | ')
        "does not match $($unmatched -join ' or '). It gave: $start"
    }
}

Import-Module $Manifest -ErrorAction Stop

# Invariant numbers and dates, in English: in the invariant culture itself the views would wrap at the terminal's width.
$culture = [cultureinfo]::new('en-US')
$culture.NumberFormat = [cultureinfo]::InvariantCulture.NumberFormat
$culture.DateTimeFormat = [cultureinfo]::InvariantCulture.DateTimeFormat
[cultureinfo]::CurrentCulture = $culture

# Dot-sourced, because the views use its variables.
$expectations = . "$PSScriptRoot/HelpExpectations.ps1"
$samples = New-Item "$Folder/samples" -ItemType Directory
& "$PSScriptRoot/../../examples/Save-SampleFile.ps1" $samples
$examplesSeen = @()
foreach ($command in (Get-Command -Module Ace).Name) {
    foreach ($example in (Get-Help $command -Full).examples.example) {
        $title = $example.title.Trim('-', ' ')
        $examplesSeen += "${command}: $title"
        Copy-Item $samples "$Folder/$(New-Guid)" -Recurse -PassThru | Select-Object -First 1 -Wait | Set-Location
        $problem = Find-Problem $example.code ($expectations[$command] ?? @{})[$title]
        $problem ? "${command}: $title $problem" : 'ok'
    }
}

foreach ($command in $expectations.Keys) {
    $names = $expectations[$command].Keys.ForEach({ "${command}: $_" })
    $names.Where({ $_ -notin $examplesSeen }).ForEach({ "$_ is expected, but the help has no such example" })
}
