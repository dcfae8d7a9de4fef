<#
.SYNOPSIS
Learns what some logs hold, then follows them and gives each incident as it happens, until Ctrl+C.

.PARAMETER Path
Files, folders or wildcards.

.EXAMPLE
./examples/Watch-Log.ps1 /var/log/nginx
#>
#Requires -Modules Ace
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string[]] $Path,
    [string[]] $Ignore = @()
)

Find-AceIncident $Path -Wait -Ignore $Ignore
