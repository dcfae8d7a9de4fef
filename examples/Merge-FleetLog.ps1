#Requires -Version 7.4
<#
.SYNOPSIS
Has each host learn its own logs, and merges what they learned into one detector. Only sketches travel.

.DESCRIPTION
The hosts need PowerShell 7.4 or later as an SSH subsystem. One that lacks this build of Ace is sent a copy, which stays for the
next run. A host that fails is left out, with a warning, and is named in the result.

.PARAMETER Connection
A host name, or a hashtable as for New-PSSession -SSHConnection: HostName, and UserName, Port, KeyFilePath or Options.

.PARAMETER Like
A detector that has learned some typical records. It gives every host the same fields, scales and hashes.

.PARAMETER Path
The logs on each host. Wildcards work.

.PARAMETER ModuleFolder
Where hosts keep their copies of Ace. A relative path starts in the remote user's home folder.

.PARAMETER ThrottleLimit
How many hosts work at once, and so how many sketches are in memory.

.PARAMETER TimeoutSeconds
How long a host may take to learn its logs.

.EXAMPLE
$like = New-AceDetector; Add-AcePoint $like ./sample.log
$fleet = ./Merge-FleetLog.ps1 web1, web2, web3 -Like $like -Path '/var/log/nginx/access.log*'
$fleet.Detector | Export-AceModel fleet.ace
$fleet.Failed
#>
[CmdletBinding()]
[OutputType([pscustomobject])]
param(
    [Parameter(Mandatory, Position = 0)] [object[]] $Connection,
    [Parameter(Mandatory)] [Ace.Detection.Detector] $Like,
    [Parameter(Mandatory)] [string[]] $Path,
    [string] $ModuleFolder = '.ace',
    [ValidateRange(1, 1024)] [int] $ThrottleLimit = 32,
    [ValidateRange(1, 86400)] [int] $TimeoutSeconds = 3600
)

$twin = New-AceDetector -Like $Like -ErrorAction Stop
$module = Split-Path (Split-Path ([Ace.Loader.ModuleContext].Assembly.Location))
$files = Get-ChildItem -LiteralPath $module -File -Recurse | Sort-Object FullName
$build = (Get-FileHash -InputStream ([IO.MemoryStream]::new([Text.Encoding]::ASCII.GetBytes(-join ($files | Get-FileHash).Hash)))).Hash.Substring(0, 16)
$failed = [Collections.Generic.List[object]]::new()
$succeeded = [Collections.Generic.List[object]]::new()

$visit = {
    $ErrorActionPreference = 'Stop'
    $ProgressPreference = 'SilentlyContinue'
    $target = $_ -is [Collections.IDictionary] ? @{} + $_ : @{ HostName = "$_" }
    $name = $target.Port ? "$($target.HostName):$($target.Port)" : $target.HostName

    # An unattended run must fail at a password prompt or a silent host, and not wait.
    $target.Options = $target.Options ? @{} + $target.Options : @{}
    $target.Options.BatchMode ??= 'yes'
    $target.ConnectingTimeout ??= 60000
    $session = $null
    try {
        # A plain ssh goes first. It says why a host is out of reach, and PowerShell can crash when its own ssh ends at once.
        $arguments = @('-n', '-o', 'ConnectTimeout=30') + $target.Options.Keys.ForEach({ "-o$_=$($target.Options[$_])" })
        $arguments += @{ p = $target.Port; l = $target.UserName; i = $target.KeyFilePath ?? $target.IdentityFilePath }.GetEnumerator().Where({ $_.Value }).ForEach({ "-$($_.Key)$($_.Value)" })
        $said = ssh @arguments '--' ($target.HostName -replace '^[^:]+:\d+$', 'ssh://$0') exit 2>&1
        if ($LASTEXITCODE) {
            throw "$($said ?? "ssh ended with code $LASTEXITCODE.")"
        }

        $session = New-PSSession @target
        $folder, $isThere = Invoke-Command $session -ArgumentList $using:ModuleFolder, $using:build {
            param([string] $Parent, [string] $Build)
            $folder = [IO.Path]::Combine($HOME, $Parent, $Build)
            $folder, (Test-Path -LiteralPath $folder)
        }

        # The copy gets its name only once it is whole, since hosts may share a home folder and links may drop.
        if (-not $isThere) {
            $draft = "$folder.$(New-Guid)"
            Invoke-Command $session -ArgumentList $draft { param([string] $Draft) $null = [IO.Directory]::CreateDirectory($Draft) }
            Get-ChildItem -LiteralPath $using:module | Copy-Item -Destination $draft -ToSession $session -Recurse
            Invoke-Command $session -ArgumentList $draft, $folder {
                param([string] $Draft, [string] $Folder)
                try { [IO.Directory]::Move($Draft, $Folder) } catch [IO.IOException] { Remove-Item -LiteralPath $Draft -Recurse }
            }
        }

        $job = Invoke-Command $session -AsJob -ArgumentList $folder, $using:twin, $using:Path {
            param([string] $Folder, [psobject] $Twin, [string[]] $Logs)
            Import-Module (Join-Path $Folder 'Ace.psd1') -ErrorAction Stop
            $ProgressPreference = 'SilentlyContinue'
            Add-AcePoint $Twin -Path $Logs -ErrorVariable problems -ErrorAction SilentlyContinue
            if ($problems -and -not $Twin.PointCount) {
                throw $problems[0]
            }

            $Twin
            [string[]]$problems
        }
        if (-not (Wait-Job $job -Timeout $using:TimeoutSeconds)) {
            throw "It did not finish in $using:TimeoutSeconds seconds."
        }

        $sketch, $problems = Receive-Job $job
        [pscustomobject]@{ Host = $name; Sketch = $sketch; Problems = $problems; Reason = $sketch ? $null : 'It gave no result.' }
    }
    catch {
        [pscustomobject]@{ Host = $name; Reason = "$_".Trim() }
    }
    finally {
        $session | Where-Object { $_ } | Remove-PSSession
    }
}

$detector = & {
    $twin
    $Connection | ForEach-Object -Parallel $visit -ThrottleLimit $ThrottleLimit | ForEach-Object {
        if ($_.Reason) {
            Write-Warning "$($_.Host) is left out: $($_.Reason -replace '[\p{Cc}\p{Cf}]', ' ')"
            $failed.Add(($_ | Select-Object Host, Reason))
            return
        }

        foreach ($problem in $_.Problems) {
            Write-Warning "$($_.Host): $($problem -replace '[\p{Cc}\p{Cf}]', ' ')"
        }

        $succeeded.Add([pscustomobject]@{ Host = $_.Host; PointCount = $_.Sketch.PointCount })
        $_.Sketch
    }
} | Merge-AceModel -ErrorAction Stop

[pscustomobject]@{ Detector = $detector; Succeeded = @($succeeded | Sort-Object Host); Failed = @($failed | Sort-Object Host) }
