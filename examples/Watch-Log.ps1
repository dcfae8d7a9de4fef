<#
.SYNOPSIS
Learns what a log holds, then follows it and gives each strange record as it is written, until Ctrl+C.

.PARAMETER HalfLife
After this many newer records, a record counts for half. That is how the watch gets used to lasting changes.

.EXAMPLE
./examples/Watch-Log.ps1 /var/log/nginx/access.log
#>
#Requires -Modules Ace
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $Path,
    [int] $HalfLife = 100000
)

Test-AceAnomaly (New-AceDetector -HalfLife $HalfLife) -LiteralPath $Path -Wait -Learn -AnomalyOnly
