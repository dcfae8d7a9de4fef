#Requires -Version 7.4
<#
.SYNOPSIS
Finds things that nearly always come together, such as alerts that fire in the same incidents.

.DESCRIPTION
Each item becomes the set of the transactions that hold it, and items with nearly the same set are a pair.

.PARAMETER Transaction
One line for each transaction, with spaces between its items. Without any, 2,000 synthetic incidents stand in.

.PARAMETER Threshold
The least share of the transactions with either item that have both.

.EXAMPLE
./Find-AssociationPair.ps1 (Get-Content ./incidents.txt) -Threshold 0.9
#>
[CmdletBinding()]
[OutputType([pscustomobject])]
param(
    [string[]] $Transaction,
    [double] $Threshold = 0.8
)

if (-not $Transaction) {
    Write-Information 'The incidents are synthetic: WriteFailed follows DiskFull nine times in ten, and the other alerts are random.' -InformationAction Continue
    $random = [Random]::new(1)
    $Transaction = foreach ($incident in 1..2000) {
        $alerts = 'DiskFull', 'HighCpu', 'SlowReply', 'LinkDown' | Where-Object { $random.Next(4) -eq 0 }
        "$alerts $($alerts -contains 'DiskFull' -and $random.Next(10) ? 'WriteFailed' : '')"
    }
}

$holders = [ordered]@{}
for ($number = 0; $number -lt $Transaction.Count; $number++) {
    foreach ($item in -split $Transaction[$number]) {
        $holders[$item] ??= [Collections.Generic.List[string]]::new()
        $holders[$item].Add("t$number")
    }
}

$holders.GetEnumerator() | ForEach-Object { [pscustomobject]@{ Item = $_.Key; Transactions = $_.Value } } |
    Find-NearDuplicate -Threshold $Threshold |
    ForEach-Object { [pscustomobject]@{ First = $_.Left.Item; Second = $_.Right.Item; Similarity = $_.Similarity } }
