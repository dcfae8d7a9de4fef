<#
.SYNOPSIS
Writes the synthetic files that the help's examples use. They come out the same every time.

.DESCRIPTION
shop.log has three planted incidents, and good.log is the same shop on a calm day. In metrics.csv, traffic falls on the
last Monday at 10:00. requests.csv has four strange records. app.log gains a new message halfway. In servers.csv, web17 is the odd one.

.PARAMETER Force
Replace files of those names.
#>
[CmdletBinding()]
param(
    [string] $Folder = '.',
    [switch] $Force
)

$ErrorActionPreference = 'Stop'
$null = New-Item $Folder -ItemType Directory -Force
$random = [Random]::new(1)
$start = [datetime]::new(2026, 3, 2, 8, 0, 0, [DateTimeKind]::Utc)

& (Join-Path $PSScriptRoot 'New-SampleLog.ps1') | Export-Csv -LiteralPath (Join-Path $Folder 'requests.csv') -NoClobber:(-not $Force)

$messages = 'INFO request {0} served from the pool', 'INFO session {0} opened', 'WARN cache miss for key {0}', 'WARN retrying the payment gateway, attempt {0}'
0..999 | ForEach-Object {
    $message = $_ -eq 420 ? 'ERROR disk full on /var' : $messages[$random.Next($_ -lt 500 ? 3 : 4)] -f $random.Next(1000)
    "$($start.AddSeconds(5 * $_).ToString('s'))Z $message"
} | Out-File -LiteralPath (Join-Path $Folder 'app.log') -NoClobber:(-not $Force)

1..40 | ForEach-Object {
    $server = [ordered]@{ Name = "web$_" }
    foreach ($counter in 1..30) {
        $server["Counter$counter"] = $counter * ($random.Next(90, 110) + ($_ -eq 17 ? 25 : 0))
    }

    [pscustomobject]$server
} | Export-Csv -LiteralPath (Join-Path $Folder 'servers.csv') -NoClobber:(-not $Force)

& (Join-Path $PSScriptRoot 'New-SampleIncidentLog.ps1') | Out-File -LiteralPath (Join-Path $Folder 'shop.log') -NoClobber:(-not $Force)
& (Join-Path $PSScriptRoot 'New-SampleIncidentLog.ps1') -Calm | Out-File -LiteralPath (Join-Path $Folder 'good.log') -NoClobber:(-not $Force)

# Four weeks and a day, every half hour, up to the end of the day of the logs.
0..1391 | ForEach-Object {
    $time = $start.Date.AddDays(-28).AddMinutes(30 * $_)
    $usual = (600 - 450 * [Math]::Cos(($time.TimeOfDay.TotalHours - 1) * [Math]::PI / 12)) * ($time.DayOfWeek -in 'Saturday', 'Sunday' ? 0.7 : 1)
    $isDown = $time.Date -eq $start.Date -and $time.Hour -in 10, 11
    $requests = $isDown ? 40 : $usual * (0.9 + 0.1 * ($random.NextDouble() + $random.NextDouble()))
    [pscustomobject]@{ Time = $time.ToString('s') + 'Z'; Requests = [int]$requests; MemoryMB = $random.Next(2000, 2100) }
} | Export-Csv -LiteralPath (Join-Path $Folder 'metrics.csv') -NoClobber:(-not $Force)
