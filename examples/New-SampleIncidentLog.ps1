<#
.SYNOPSIS
Makes the lines of a synthetic shop's log: four hours with three planted incidents. The same lines come out every time.

.DESCRIPTION
The database goes away at 09:14 for four minutes. One address guesses passwords from 10:20 for five minutes. The
heartbeat stops at 11:00 for half an hour. Routine warnings and errors come all the time.

.PARAMETER Calm
Plant nothing.

.EXAMPLE
./examples/New-SampleIncidentLog.ps1 | Set-Content shop.log
#>
[CmdletBinding()]
param(
    [switch] $Calm
)

$random = [Random]::new($Calm ? 2 : 1)
$start = [datetime]::new(2026, 3, 2, 8, 0, 0)
$users = 'anna', 'bruno', 'chen', 'dara', 'emil', 'farah', 'gus', 'hana'

foreach ($second in 0..(4 * 3600 - 1)) {
    $isDatabaseDown = $second -ge 4440 -and $second -lt 4680 -and -not $Calm
    $isGuessing = $second -ge 8400 -and $second -lt 8700 -and -not $Calm
    $isHeartbeatStopped = $second -gt 10800 -and $second -lt 12600 -and -not $Calm
    $chance = $random.Next(1000)
    $messages = @(
        if ($second % 30 -eq 0 -and -not $isHeartbeatStopped) { 'INFO Cluster: Heartbeat sent' }
        if ($isDatabaseDown) { 'ERROR Database: Cannot connect to 10.0.0.5:5432, connection refused' }
        if ($isDatabaseDown -and $second % 3 -eq 2) { "ERROR Orders: Order $($random.Next(99999)) could not be saved" }
        if ($isGuessing) { "WARN Login: Wrong password for user $($users[$random.Next(8)]) from 203.0.113.9" }
        if ($chance -lt 400) { "INFO Web: Served request $($random.Next(99999)) in $($random.Next(20, 70)) ms" }
        if ($chance -ge 985) { "WARN Login: Wrong password for user $($users[$random.Next(8)]) from 10.0.1.$($random.Next(250))" }
        if ($chance -lt 4) { "ERROR Payments: Payment $($random.Next(99999)) timed out" }
    )
    foreach ($message in $messages) {
        "$($start.AddSeconds($second).ToString('s'))Z $message"
    }
}
