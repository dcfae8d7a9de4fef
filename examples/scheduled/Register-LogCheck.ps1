<#
.SYNOPSIS
Has the Windows Task Scheduler run Invoke-LogCheck.ps1 every quarter of an hour, logged on or not.
The task's "Last Run Result" is the check's exit code. Run this from an elevated PowerShell.

.DESCRIPTION
By default the task runs as you with no stored password (S4U), and so cannot reach the network. For logs on a share,
give -Credential or -ServiceAccount, and use UNC paths: a task does not have your mapped drives.

.PARAMETER Credential
The account to run as. The Task Scheduler stores its password.

.PARAMETER ServiceAccount
An account that needs no password: a group managed service account such as 'CORP\ace$', or 'NETWORK SERVICE' or
'SYSTEM', which reach shares as this computer. Ace must be installed for all users.

.EXAMPLE
./examples/scheduled/Register-LogCheck.ps1 -Path 'C:\inetpub\logs\LogFiles\W3SVC1\*.log' -Folder C:\ProgramData\AceCheck

.EXAMPLE
./examples/scheduled/Register-LogCheck.ps1 -Path '\\web1\logs\*.log' -Folder C:\ProgramData\AceCheck -ServiceAccount 'CORP\ace$'
#>
[CmdletBinding(DefaultParameterSetName = 'Local')]
param(
    [Parameter(Mandatory)] [ValidatePattern('^[^"]+$')] [string] $Path,
    [Parameter(Mandatory)] [ValidatePattern('^[^"]+$')] [string] $Folder,
    [string] $Name = 'Ace log check',
    [Parameter(Mandatory, ParameterSetName = 'Credential')] [pscredential] $Credential,
    [Parameter(Mandatory, ParameterSetName = 'ServiceAccount')] [string] $ServiceAccount
)

$check = Join-Path $PSScriptRoot 'Invoke-LogCheck.ps1'
$relative = @($Path, $Folder) -notmatch '^([a-z]:|[\\/])'
$workingFolder = $relative ? $PWD.ProviderPath : $PSHOME

foreach ($needed in $Path, $Folder, $check, $workingFolder) {
    $share = $needed -match '^([a-z]):' ? (Get-PSDrive $Matches[1] -ErrorAction Ignore).DisplayRoot : $null
    if ($share -like '\\*') {
        throw "'$needed' is on a mapped drive, which a task does not have. Use its UNC path, under $share."
    }

    if ($needed -match '^[\\/]{2}(?![?.][\\/][a-z]:)' -and $PSCmdlet.ParameterSetName -eq 'Local') {
        throw "'$needed' is on the network, which a task with no password cannot reach. Give -Credential or -ServiceAccount."
    }
}

# A backslash before the closing quote would escape it.
$arguments = '-NoProfile -NonInteractive -File "{0}" -Path "{1}" -Folder "{2}"' -f $check, $Path.TrimEnd('\'), $Folder.TrimEnd('\')
$task = @{
    TaskName = $Name
    Action   = New-ScheduledTaskAction -Execute (Join-Path $PSHOME 'pwsh.exe') -Argument $arguments -WorkingDirectory $workingFolder
    Trigger  = New-ScheduledTaskTrigger -Once -At (Get-Date) -RepetitionInterval (New-TimeSpan -Minutes 15)
}

if ($Credential) {
    $task.User = $Credential.UserName
    $task.Password = ConvertFrom-SecureString $Credential.Password -AsPlainText
}
elseif ($ServiceAccount) {
    # Windows fetches a managed account's password itself.
    $logon = $ServiceAccount.EndsWith('$') ? 'Password' : 'ServiceAccount'
    $task.Principal = New-ScheduledTaskPrincipal -UserId $ServiceAccount -LogonType $logon
}
else {
    $task.Principal = New-ScheduledTaskPrincipal -UserId "$([Environment]::UserDomainName)\$([Environment]::UserName)" -LogonType S4U
}

Register-ScheduledTask @task
