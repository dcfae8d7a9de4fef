function New-Requests($Count, $Seed = 1) {
    $random = [Random]::new($Seed)
    foreach ($i in 1..$Count) {
        [pscustomobject]@{ Method = $random.Next(4) ? 'GET' : 'POST'; Ms = $random.Next(38, 53); Bytes = $random.Next(900, 1100) }
    }
}

function New-Learned($Records, $Options = @{}) {
    $detector = New-AceDetector @Options
    $Records | Add-AcePoint $detector -ErrorAction Stop
    $detector
}

function Get-UsedFields($Detector) {
    @($Detector.Fields | Where-Object IsUsed | ForEach-Object Name | Sort-Object)
}

# A hash of every counter. No command shows them, so this reaches inside.
function Get-Counters($Detector) {
    $flags = [Reflection.BindingFlags]'Instance, Public, NonPublic'
    $counts = $Detector.GetType().GetProperty('FlushedModel', $flags).GetValue($Detector).Counts
    $writer = [Activator]::CreateInstance($Detector.GetType().Assembly.GetType('Ace.Storage.ModelWriter'))
    $counts.Write($writer)
    [Convert]::ToHexString([Security.Cryptography.SHA256]::HashData($writer.Written.ToArray()))
}

# The command line of this PowerShell, which as a .NET tool is a library that dotnet runs.
function Get-PwshCommand {
    [IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet' ? ([Environment]::ProcessPath, "$PSHOME/pwsh.dll") : @([Environment]::ProcessPath)
}

function Start-Pwsh([string] $Command) {
    $program, $arguments = Get-PwshCommand
    $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]](@($arguments | Where-Object { $_ }) + @('-NoProfile', '-Command', "Import-Module '$PSScriptRoot/../../Ace.psd1'; $Command")))
    $start.RedirectStandardOutput = $true
    [Diagnostics.Process]::Start($start)
}
function New-LogLine($Second, $Text, $Start = [datetime]'2026-03-02 08:00') { "$($Start.AddSeconds($Second).ToString('s'))Z $Text" }

# A line a second.
function New-CalmLines($From, $Count, $Start = [datetime]'2026-03-02 08:00') {
    foreach ($second in $From..($From + $Count - 1)) {
        "$($Start.AddSeconds($second).ToString('s'))Z INFO Web: Served request $second in $(20 + $second % 17) ms"
    }
}

function Wait-Until($Condition, $Seconds = 60) {
    $deadline = [datetime]::UtcNow.AddSeconds($Seconds)
    while (-not (& $Condition) -and [datetime]::UtcNow -lt $deadline) {
        Start-Sleep -Milliseconds 100
    }
}
