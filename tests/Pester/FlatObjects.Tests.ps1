# Objects that repeat the last one's properties are read by their places. Hashtables never are.
BeforeAll {
    . $PSScriptRoot/Helpers.ps1
}

Describe 'Custom objects of changing shapes' {
    It 'teach a detector what the same hashtables do' {
        $tables = foreach ($i in 1..4000) {
            switch ($i -gt 2500 ? $i % 7 : 0) {
                1 { [ordered]@{ Size = $i % 13; Ms = "$($i % 31)"; Host = 'b' } }
                2 { [ordered]@{ Ms = $i % 31; Host = 'a' } }
                3 { [ordered]@{ ms = $i % 31; size = $null; host = 'c' } }
                4 { [ordered]@{ Ms = $i % 31; Size = 5; Host = 'a', 'b' } }
                default { [ordered]@{ Ms = "$($i * 7 % 31)"; Size = $i * 5 % 13; Host = $i % 3 ? 'a' : 'b' } }
            }
        }

        $fromObjects, $fromTables = (New-AceDetector), (New-AceDetector)
        $tables | ForEach-Object { [pscustomobject]$_ } | Add-AcePoint $fromObjects
        $tables | Add-AcePoint $fromTables
        $fromObjects.PointCount | Should -Be 4000
        [Convert]::ToBase64String($fromObjects.AceState) | Should -BeExactly ([Convert]::ToBase64String($fromTables.AceState))
    }
}
