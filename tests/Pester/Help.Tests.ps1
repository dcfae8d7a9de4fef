BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"
    $root = (Resolve-Path "$PSScriptRoot/../..").Path
    $exampleCount = @(Select-String '^### ' "$root/docs/commands/*-*.md").Count
}

Describe 'Get-Help' {
    It 'describes <_> whole' -ForEach (Get-Command -Module Ace).Name {
        $help, $command = (Get-Help $_ -Full), (Get-Command $_)
        $help.details.description.Text, $help.description.Text, $help.inputTypes.inputType.description.Text, $help.returnValues.returnValue.description.Text |
            ForEach-Object { "$_" | Should -Match '\w' }
        $help.parameters.parameter.Where({ $_.description.Text -match '\w' }).name | Sort-Object |
            Should -Be ($command.Parameters.Keys.Where({ $_ -notin [Management.Automation.Cmdlet]::CommonParameters }) | Sort-Object)
        @($help.syntax.syntaxItem).ForEach({ @($_.parameter).Count -gt 0 }) | Should -Be $command.ParameterSets.ForEach({ $true })
        @($help.examples.example | Where-Object code -match $_).Count | Should -BeGreaterOrEqual 2
        Get-Help about_Ace | Out-String | Should -Match $_
    }

    It 'has examples that all give the expected result' {
        $program, $arguments = Get-PwshCommand
        & $program $arguments -NoProfile -File "$PSScriptRoot/Invoke-HelpExample.ps1" "$root/Ace.psd1" "$TestDrive/current" | Should -Be (@('ok') * $exampleCount)
    }

    It 'has examples that all give the expected result on PowerShell 7.4 and .NET 8' {
        & "$root/artifacts/host74/Ace.Host74" -NoProfile -Command '$PSVersionTable.PSVersion.Minor, [Environment]::Version.Major' | Should -Be 4, 8
        & "$root/artifacts/host74/Ace.Host74" -NoProfile -File "$PSScriptRoot/Invoke-HelpExample.ps1" "$root/artifacts/module/Ace.psd1" "$TestDrive/oldest" | Should -Be (@('ok') * $exampleCount)
    }
}

Describe 'The docs' {
    It 'have a README whose PowerShell runs, and prints what it shows' {
        $readme = (Get-Content "$root/README.md" -Raw).ReplaceLineEndings("`n")
        Push-Location (New-Item "$TestDrive/readme/artifacts" -ItemType Directory).Parent
        $culture = [cultureinfo]::CurrentCulture
        try {
            # In most other cultures the views wrap at the terminal's width.
            [cultureinfo]::CurrentCulture = 'en-US'
            & "$root/examples/Save-SampleFile.ps1" ./artifacts
            $code = [regex]::Matches($readme, '(?s)```powershell\n(.+?)```').ForEach({ $_.Groups[1].Value }) -join "`n"
            $printed = & ([scriptblock]::Create("`$ErrorActionPreference = 'Stop'; $code")) | Out-String -Width 200
            Get-Item ./report.html | Should -Exist
        }
        finally {
            [cultureinfo]::CurrentCulture = $culture
            Pop-Location
        }

        $shown = [regex]::Match($readme, '(?s)```text\n(.+?)\n```').Groups[1].Value -split "`n"
        $shown.Count | Should -BeGreaterThan 3
        $shown | ForEach-Object { $printed | Should -Match ([regex]::Escape($_.Trim())) }
    }

    It 'link only to files and headings that exist' {
        foreach ($page in @(Get-Item "$root/README.md") + (Get-ChildItem "$root/docs" -Recurse -Filter *.md)) {
            foreach ($link in [regex]::Matches((Get-Content $page -Raw), '\]\((?!http)([^)#]*)(?:#([^)]+))?\)')) {
                $target = $link.Groups[1].Value ? (Join-Path $page.Directory $link.Groups[1].Value) : $page
                $target | Should -Exist -Because "$page links to it"
                if ($link.Groups[2].Success) {
                    (Get-Content $target) -match '^#' -replace '^#+ |[^\w -]' -replace ' ', '-' | Should -Contain $link.Groups[2].Value -Because "$page links to it"
                }
            }
        }
    }
}

Describe 'Tab completion' {
    BeforeAll {
        $global:AceTestDetector = New-Learned (1..30 | ForEach-Object { [pscustomobject]@{ Ms = $_ % 7; Method = 'GET'; "it's `$(1)" = 1; "x`e[2J" = 1 } })
    }

    AfterAll { Remove-Variable AceTestDetector -Scope Global }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'Import-AceLog a.log -Format J'; Offers = 'Journald', 'Json', 'JsonLines' }
        @{ Line = 'Import-AceLog a.log -Encoding cp8'; Offers = 'cp850' }
        @{ Line = 'Find-HeavyEntity -Metric M'; Offers = 'Manhattan', 'Mixed' }
        @{ Line = 'New-AceDetector -FieldKind Cat'; Offers = "@{ Field = 'Category' }" }
        @{ Line = 'Test-AceAnomaly $AceTestDetector -Property '; Offers = "'it''s `$(1)'", 'Method', 'Ms' }
        @{ Line = 'Add-AcePoint -Detector $AceTestDetector -ExcludeProperty Ms, me'; Offers = 'Method' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Sort-Object | Should -Be $Offers
    }
}
