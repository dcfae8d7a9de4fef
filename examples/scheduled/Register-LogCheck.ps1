<#
.SYNOPSIS
Has the Windows Task Scheduler run Invoke-LogCheck.ps1 every quarter of an hour, as you, logged on or not.
The task's "Last Run Result" is the check's exit code. Run this from an elevated PowerShell.

.EXAMPLE
./examples/scheduled/Register-LogCheck.ps1 -Path 'C:\inetpub\logs\LogFiles\W3SVC1\*.log' -Folder C:\ProgramData\AceCheck
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [ValidatePattern('^[^"]+$')] [string] $Path,
    [Parameter(Mandatory)] [ValidatePattern('^[^"]+$')] [string] $Folder,
    [string] $Name = 'Ace log check'
)

# A backslash before the closing quote would escape it.
$arguments = '-NoProfile -NonInteractive -File "{0}" -Path "{1}" -Folder "{2}"' -f (Join-Path $PSScriptRoot 'Invoke-LogCheck.ps1'), $Path.TrimEnd('\'), $Folder.TrimEnd('\')
$task = @{
    TaskName  = $Name
    Action    = New-ScheduledTaskAction -Execute (Join-Path $PSHOME 'pwsh.exe') -Argument $arguments -WorkingDirectory $PWD.ProviderPath
    Trigger   = New-ScheduledTaskTrigger -Once -At (Get-Date) -RepetitionInterval (New-TimeSpan -Minutes 15)
    Principal = New-ScheduledTaskPrincipal -UserId "$([Environment]::UserDomainName)\$([Environment]::UserName)" -LogonType S4U
}
Register-ScheduledTask @task
