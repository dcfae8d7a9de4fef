# Runs every example that Get-Help shows, each in a folder of its own, and gives a line for each: "ok", or what went wrong.
param([string] $Manifest, [string] $Folder)

Import-Module $Manifest -ErrorAction Stop
$samples = New-Item "$Folder/samples" -ItemType Directory
& "$PSScriptRoot/../../examples/Save-SampleFile.ps1" $samples
foreach ($example in Get-Command -Module Ace | ForEach-Object { (Get-Help $_.Name -Full).examples.example }) {
    Copy-Item $samples "$Folder/$(New-Guid)" -Recurse -PassThru | Select-Object -First 1 -Wait | Set-Location
    $said = try { & ([scriptblock]::Create($example.code)) 2>&1 3>&1 } catch { $_ }
    $problems = @($said).Where({ $_ -is [Management.Automation.ErrorRecord] -or $_ -is [Management.Automation.WarningRecord] })
    $hasResult = ($said | Out-String).Trim() -or @(Get-ChildItem).Count -gt 3
    $problems ? "$($example.title) $problems" : $hasResult ? 'ok' : "$($example.title) gave nothing"
}
