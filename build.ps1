#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests, shows, measures, packages and installs Ace.

.PARAMETER Task
build puts the module where Ace.psd1 expects it. test runs xunit and Pester. lint checks formatting and runs the
analyzers. format lays out the C#. demo searches a synthetic log. bench prints each figure beside its reference. package makes a module folder
and a .nupkg in artifacts/package. install copies the module to the current user's module folder.

.PARAMETER Name
For bench: the benchmarks to run, such as accuracy or pipeline. The default is all of them. Naming peers installs Debian's
elki and conda-forge's scikit-learn, polars, lnav and ripgrep, and measures the machine's limits too.
#>
[CmdletBinding()]
param(
    [Parameter(Position = 0)] [ValidateSet('build', 'test', 'lint', 'format', 'demo', 'bench', 'package', 'install')] [string] $Task = 'build',
    [Parameter(ValueFromRemainingArguments)] [string[]] $Name = @()
)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$artifacts = Join-Path $PSScriptRoot 'artifacts'
$dataPath = $env:ACE_DATA ? $env:ACE_DATA : (Join-Path $PSScriptRoot '../shared/data')

function Invoke-Dotnet([string[]] $Arguments) {
    $output = dotnet @Arguments 2>&1
    if ($LASTEXITCODE) {
        $output | Out-Host
        throw "dotnet $Arguments failed."
    }
}

# A loaded assembly cannot be replaced, so the module is only ever imported in a child process.
function Invoke-Pwsh([string] $Script, [string[]] $Arguments = @()) {
    dotnet tool run pwsh '--' -NoLogo -NoProfile -File $Script @Arguments
}

function Restore-ChartLibrary {
    if (-not (Get-Command npm -ErrorAction Ignore)) {
        Write-Warning 'npm is not installed, so reports will have their tables but no chart. Install Node.js and build again to get it.'
    }
    elseif (-not (Test-Path node_modules/.package-lock.json -NewerThan (Get-Item package-lock.json).LastWriteTime)) {
        $output = npm ci --ignore-scripts --no-audit --no-fund 2>&1
        if ($LASTEXITCODE) {
            throw "npm could not fetch the chart library. $output"
        }
    }
}

# Native code for this machine spares each new PowerShell most of the compiling. The loader looks for a folder of this name.
function Add-PrecompiledCode([string] $Library) {
    Invoke-Dotnet 'publish', 'src/Ace.Precompiled', '-c', 'Release', '-o', "$artifacts/precompiled", '--disable-build-servers'
    $native = New-Item "$Library/net10.0-$([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)" -ItemType Directory
    'Ace.Core', 'Ace.PowerShell' | ForEach-Object { Copy-Item "$artifacts/precompiled/$_.dll" $native }
}

function Build-Module {
    $module = "$artifacts/module"
    Invoke-Dotnet 'tool', 'restore'
    Restore-ChartLibrary
    $module, 'en-US' | Where-Object { Test-Path $_ } | Remove-Item -Recurse
    Invoke-Dotnet 'publish', 'src/Ace.PowerShell', '-c', 'Release', '-o', "$module/lib", '--disable-build-servers'
    Add-PrecompiledCode "$module/lib"
    Remove-Item "$module/lib/*.pdb", "$module/lib/*.json"
    Copy-Item module/*, docs, examples, README.md, LICENSE, THIRD-PARTY-NOTICES.md $module -Recurse

    # With a manifest of its own the folder is a whole module. Get-Help looks beside whichever manifest was imported.
    (Get-Content Ace.psd1) -replace 'artifacts/module/' | Set-Content "$module/Ace.psd1"
    Invoke-Pwsh 'tools/Write-Help.ps1' "$module/Ace.psd1", "$module/en-US"
    if ($LASTEXITCODE) {
        throw 'The help could not be written.'
    }

    Copy-Item "$module/en-US" . -Recurse
}

function Invoke-Xunit([string[]] $Filter = @()) {
    $report = "$artifacts/xunit.xml"
    Remove-Item $report -ErrorAction Ignore
    dotnet "$artifacts/bin/Ace.Tests/release/Ace.Tests.dll" -noLogo -noColor -xml $report @Filter | Out-Host
    $run = ([xml](Get-Content $report -Raw)).assemblies.assembly
    @{ Passed = [int]$run.passed; Failed = [Math]::Max([int]$run.failed + [int]$run.errors, [int]($LASTEXITCODE -ne 0)); Skipped = [int]$run.skipped }
}

function Invoke-Tests {
    Invoke-Dotnet 'build', 'tests/Unit', '-c', 'Release', '--disable-build-servers'
    Invoke-Dotnet 'build', 'tests/Host74', '-c', 'Release', '-o', "$artifacts/host74", '--disable-build-servers'
    $runs = @(Invoke-Xunit)

    # Hashes must come out the same on a CPU with no vector unit at all.
    try {
        $env:DOTNET_EnableHWIntrinsic = '0'
        $classes = 'KernelTests', 'ColumnKernelTests', 'FastHashTests', 'FastPathTests', 'CsvRowTests'
        $runs += Invoke-Xunit ($classes | ForEach-Object { '-class', "Ace.Tests.$_" })
    }
    finally {
        $env:DOTNET_EnableHWIntrinsic = $null
    }

    $report = "$artifacts/pester.json"
    Remove-Item $report -ErrorAction Ignore
    Invoke-Pwsh 'tests/Pester/Invoke-Suite.ps1' '-ReportPath', $report, '-DataPath', $dataPath | Out-Host
    $runs += Get-Content $report -Raw | ConvertFrom-Json -AsHashtable
    $passed, $failed, $skipped = 'Passed', 'Failed', 'Skipped' | ForEach-Object { ($runs.$_ | Measure-Object -Sum).Sum }
    "$passed passed, $failed failed$($skipped ? ", $skipped skipped" : '')"
    exit [int]($failed -gt 0)
}

function Install-Peers {
    foreach ($installer in 'micromamba', 'apt-get') {
        if (-not (Get-Command $installer -ErrorAction Ignore)) {
            throw "The peers come from conda-forge and Debian, and this machine has no $installer."
        }
    }

    if (-not (Test-Path "$artifacts/peers/bin/python")) {
        micromamba create --yes --quiet --prefix "$artifacts/peers" --channel conda-forge scikit-learn polars lnav ripgrep | Out-Null
        if ($LASTEXITCODE) {
            throw 'micromamba could not install scikit-learn, polars, lnav and ripgrep.'
        }
    }

    dpkg --status elki *> $null
    if ($LASTEXITCODE) {
        $asRoot = (id -u) -eq 0 ? 'env' : 'sudo'
        & $asRoot sh -c 'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq elki' | Out-Null
        if ($LASTEXITCODE) {
            throw 'apt-get could not install elki.'
        }
    }
}

function Invoke-Benchmarks([string[]] $Name) {
    if ('peers' -in $Name) {
        Install-Peers
        $Name += 'limits'
    }

    Invoke-Dotnet 'build', 'bench', '-c', 'Release', '--disable-build-servers'
    dotnet "$artifacts/bin/Ace.Bench/release/Ace.Bench.dll" @Name
    $shortfalls = $LASTEXITCODE
    foreach ($script in Get-ChildItem bench/Measure-*.ps1 | Where-Object { -not $Name -or $_.BaseName.Split('-')[1] -in $Name }) {
        if (Test-Path $dataPath) {
            Invoke-Pwsh $script.FullName '-DataPath', $dataPath
            $shortfalls += $LASTEXITCODE
        }
        else {
            "Skipped $($script.BaseName). No evaluation data in $dataPath. Set ACE_DATA to its folder."
        }
    }

    exit [int]($shortfalls -gt 0)
}

Push-Location $PSScriptRoot
try {
    if ($Task -eq 'format') {
        Invoke-Dotnet 'tool', 'restore'
        Invoke-Dotnet 'csharpier', 'format', '.'
        return 'The C# is laid out.'
    }

    if ($Task -eq 'lint') {
        Invoke-Dotnet 'build', 'Ace.slnx', '-c', 'Release', '--disable-build-servers'
        Invoke-Dotnet 'format', 'style', 'Ace.slnx', '--verify-no-changes', '--no-restore'
        Invoke-Dotnet 'format', 'analyzers', 'Ace.slnx', '--verify-no-changes', '--no-restore'
        Invoke-Dotnet 'tool', 'restore'
        Invoke-Dotnet 'csharpier', 'check', '.'
        return 'Formatting and analyzers are clean.'
    }

    Build-Module
    switch ($Task) {
        'build' { 'Built. Load it with: Import-Module ./Ace.psd1' }
        'test' { Invoke-Tests }
        'demo' { Invoke-Pwsh 'examples/Show-Demo.ps1'; exit $LASTEXITCODE }
        'bench' { Invoke-Benchmarks $Name }
        'package' { Invoke-Pwsh 'tools/New-Package.ps1' "$artifacts/package"; exit $LASTEXITCODE }
        'install' { ./tools/Install-Ace.ps1 }
    }
}
finally {
    Pop-Location
}
