# Import-AceLog makes the first object of a layout through PowerShell's public members, and the rest by a quicker way.
BeforeAll {
    . $PSScriptRoot/Helpers.ps1

    function Import-EqualRows([string] $Name = 'Size') {
        $row = 'web1,1500,0.25,true,2026-03-02T08:00:00Z,'
        Set-Content "$TestDrive/equal.csv" "Host,$Name,Share,IsUp,Seen,Note", $row, $row, $row
        Import-AceLog "$TestDrive/equal.csv"
    }
}

Describe 'The later objects of Import-AceLog' {
    It 'are made the quick way in this PowerShell' {
        $internals = (Get-Command Import-AceLog).ImplementingType.Assembly.GetType('Ace.PowerShell.Reading.ObjectInternals')
        $internals.GetProperty('Found').GetValue($null) | Should -Not -BeNull
    }

    It 'come out of <Name> as the first does' -ForEach @(
        @{ Name = 'serializing'; Show = { [Management.Automation.PSSerializer]::Serialize($_) } }
        @{ Name = 'ConvertTo-Json'; Show = { $_ | ConvertTo-Json } }
        @{ Name = 'ConvertTo-Csv'; Show = { $_ | ConvertTo-Csv } }
        @{ Name = 'Get-Member'; Show = { $_ | Get-Member | Select-Object TypeName, Name, MemberType, Definition } }
        @{ Name = 'formatting'; Show = { $_ } }
        @{ Name = 'Select-Object'; Show = { $_ | Select-Object S* } }
        @{ Name = 'a copy'; Show = { $copy = $_.psobject.Copy(); $copy.pstypenames; $copy } }
        @{ Name = 'its properties'; Show = { $_.psobject.Properties } }
    ) {
        $first, $later, $null = Import-EqualRows
        $later | ForEach-Object $Show | Out-String | Should -BeExactly ($first | ForEach-Object $Show | Out-String)
    }

    It 'have properties that a script finds in any letter case, under a name that is new to the session' {
        $name = "n$((New-Guid).ToString('N'))"
        (Import-EqualRows $name)[2].($name.ToUpperInvariant()) | Should -Be 1500
    }

    It 'can be changed one at a time' {
        $null, $changed, $other = Import-EqualRows
        $names = @($other.pstypenames)
        $changed.Size = 7
        $changed.psobject.Properties.Remove('Note')
        $changed | Add-Member Extra 1 -TypeName Mine
        $changed.psobject.Properties.Name | Should -Be Host, Size, Share, IsUp, Seen, Extra
        $changed.Size, $changed.pstypenames[0] | Should -Be 7, Mine
        $other.psobject.Properties.Name | Should -Be Host, Size, Share, IsUp, Seen, Note
        $other.Size | Should -Be 1500
        $other.pstypenames | Should -Be $names
    }

    It 'do not share a type name that one of them is given' {
        $null, $changed, $other = Import-EqualRows
        $changed.pstypenames.Insert(0, 'Mine')
        $other.pstypenames | Should -Not -Contain Mine
    }

    It 'have the type names of their own file' {
        $inputs = "$PSScriptRoot/../Inputs"
        $paths = 'iis.log', 'nested.jsonl', 'syslog-new-year.log' | ForEach-Object { "$inputs/$_" }
        $expected = foreach ($path in $paths) {
            $records = @(Import-AceLog $path 2> $null 3> $null)
            $records | ForEach-Object { "$($records[0].pstypenames)" }
        }

        Import-AceLog $paths 2> $null 3> $null | ForEach-Object { "$($_.pstypenames)" } | Should -Be $expected
    }
}
