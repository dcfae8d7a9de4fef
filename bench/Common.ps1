# Shared by the benchmark scripts. The lines match those of Report.cs.

$script:Shortfalls = 0

function Write-Heading([string] $Title) {
    "`n$Title`n$('-' * $Title.Length)"
}

function Write-Line([string] $Subject, [string] $Figure, [string] $Reference) {
    '{0,-40} {1,-24} {2}' -f $Subject, $Figure, $Reference
}

function Write-Target([string] $Subject, [string] $Figure, [string] $Reference, [string] $Target, [bool] $IsMet) {
    $script:Shortfalls += [int](-not $IsMet)
    Write-Line $Subject $Figure ('{0,-44} {1} {2}' -f $Reference, ($IsMet ? 'meets' : 'SHORT of'), $Target)
}

function Get-Median([double[]] $Values) {
    ($Values | Sort-Object)[[Math]::Floor($Values.Count / 2)]
}

# The median of the seconds that each job gives. The jobs take turns, so that a busy spell slows them all alike.
function Get-MediansInTurns([int] $Rounds, [hashtable] $Jobs, [scriptblock] $Clock = { param([scriptblock] $Job) & $Job }) {
    $times = @{}
    foreach ($round in 1..$Rounds) {
        foreach ($name in $Jobs.Keys) {
            [GC]::Collect()
            $times[$name] += @(& $Clock $Jobs[$name])
        }
    }

    $medians = @{}
    foreach ($name in $Jobs.Keys) {
        $medians[$name] = Get-Median $times[$name]
    }

    $medians
}

# Each job's median seconds.
function Measure-InTurns([int] $Rounds, [hashtable] $Jobs) {
    Get-MediansInTurns $Rounds $Jobs { param([scriptblock] $Job) (Measure-Command $Job).TotalSeconds }
}

# As a .NET tool, PowerShell is a library that dotnet runs. Only Linux can be given a list of cores.
function Get-PwshCommandLine([string] $Command, [string] $Cores) {
    $library = @([IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet' ? "$PSHOME/pwsh.dll" : @())
    $pinning = @($Cores ? ('taskset', '--cpu-list', $Cores) : @())
    $pinning + [Environment]::ProcessPath + $library + '-NoProfile', '-Command', $Command
}

function Invoke-NewPwsh([string] $Command) {
    $program, $arguments = Get-PwshCommandLine $Command
    & $program @arguments
}

function Use-Unpacked([string] $GzipPath, [scriptblock] $Action) {
    $unpacked = Join-Path ([IO.Path]::GetTempPath()) "$(New-Guid).csv"
    $source = [IO.Compression.GZipStream]::new([IO.File]::OpenRead($GzipPath), [IO.Compression.CompressionMode]::Decompress)
    $target = [IO.File]::Create($unpacked)
    try {
        $source.CopyTo($target)
        $target.Dispose()
        & $Action $unpacked
    }
    finally {
        $source.Dispose()
        $target.Dispose()
        Remove-Item -LiteralPath $unpacked
    }
}

# Each copy is two days later than the one before, so that the log is in order.
function Write-HdfsCopies([string[]] $Lines, [int] $Copies, [string] $Path) {
    $text = "`n$($Lines -join "`n")"
    foreach ($copy in 0..($Copies - 1)) {
        $moved = $text
        foreach ($day in 11, 10, 9) {
            $moved = $moved.Replace(("`n0811{0:00} " -f $day), ("`n~{0:yyMMdd} " -f [datetime]::new(2008, 11, $day).AddDays(2 * $copy)))
        }

        [IO.File]::AppendAllText($Path, $moved.Replace("`n~", "`n").TrimStart() + "`n")
    }

    $Path
}

# The manifest of the last release, which is built from git's history the first time.
function Get-ReleaseManifest {
    $commit = '71b0473'
    $folder = Join-Path $PSScriptRoot "../artifacts/release-$commit"
    if (-not (Test-Path "$folder/artifacts/module/Ace.psd1")) {
        if (-not (Test-Path "$folder/.git")) {
            git clone --quiet --shared --no-checkout (Join-Path $PSScriptRoot '..') $folder
        }

        git -C $folder checkout --quiet --detach $commit
        Invoke-NewPwsh "& '$folder/build.ps1' build" | Out-Null
        if ($LASTEXITCODE) {
            throw "The release $commit could not be built in $folder."
        }
    }

    (Resolve-Path "$folder/Ace.psd1").Path
}

# The seconds that a command takes as the first in a new pwsh that has imported a module.
function Measure-FirstCall([string] $Manifest, [string] $Command) {
    $script = "Import-Module '$Manifest'; (Measure-Command { $Command }).Ticks"
    [TimeSpan]::FromTicks((Invoke-NewPwsh $script)).TotalSeconds
}
