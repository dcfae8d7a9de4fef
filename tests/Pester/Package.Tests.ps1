BeforeAll {
    . "$PSScriptRoot/Helpers.ps1"
    $root = (Resolve-Path "$PSScriptRoot/../..").Path
    & "$root/examples/Save-SampleFile.ps1" $TestDrive
    $search = "(Find-AceAnomaly '$TestDrive/requests.csv')[0].Index"

    # A new PowerShell, in an empty folder that is also its home.
    function Invoke-AsNewUser($Name, $Command) {
        $folder = New-Item "$TestDrive/$Name" -ItemType Directory -Force
        $program, $arguments = Get-PwshCommand
        $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]](@($arguments | Where-Object { $_ }) + '-NoProfile', '-Command', "`$ErrorActionPreference = 'Stop'; $Command"))
        $start.WorkingDirectory, $start.RedirectStandardOutput, $start.Environment['HOME'] = $folder, $true, $folder
        'PSModulePath', 'XDG_DATA_HOME', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME' | ForEach-Object { $null = $start.Environment.Remove($_) }
        [Diagnostics.Process]::Start($start).StandardOutput.ReadToEnd().Trim() -split '\r?\n'
    }
}

# On Windows a user's folders do not follow HOME, and these would install for the real user.
Describe 'Installing' -Skip:$IsWindows {
    It 'works from a repository that holds the package' {
        $package = & "$root/tools/New-Package.ps1" "$TestDrive/repository"
        $zip = [IO.Compression.ZipFile]::OpenRead($package)
        $spec = ([xml][IO.StreamReader]::new($zip.GetEntry('Ace.nuspec').Open()).ReadToEnd()).package.metadata
        'LICENSE', 'THIRD-PARTY-NOTICES.md', 'en-US/about_Ace.help.txt', 'lib/SharpCompress.dll', 'lib/ZstdSharp.dll' | ForEach-Object { $zip.Entries.FullName | Should -Contain $_ }
        $zip.Dispose()
        $spec.tags | Should -BeLike 'PSModule *Anomaly*PSEdition_Core*'
        (Get-Command -Module Ace).Name | ForEach-Object { -split $spec.tags | Should -Contain "PSCmdlet_$_" }
        $spec.licenseUrl | Should -Not -BeNullOrEmpty
        $spec.version | Should -Be (Get-Command Find-AceAnomaly).ImplementingType.Assembly.GetName().Version.ToString(3)

        $null = Invoke-AsNewUser gallery "Register-PSResourceRepository Local '$TestDrive/repository' -Trusted; Install-PSResource Ace -Repository Local -Quiet"
        Invoke-AsNewUser gallery "$search; (Get-Module Ace).ModuleBase.StartsWith(`$HOME); (Get-Help Add-AcePoint).Synopsis" | Should -Be 1200, 'True', 'Teaches a detector what is normal.'
    }

    It 'works from the checkout, and again over itself' {
        $null = Invoke-AsNewUser checkout "& '$root/tools/Install-Ace.ps1'; & '$root/tools/Install-Ace.ps1'"
        Invoke-AsNewUser checkout "$search; (Get-ChildItem `$HOME -Recurse -Force -Filter Ace.psd1).Count" | Should -Be 1200, 1
    }
}

Describe 'Importing' {
    It 'works <Order> a module that loads version <Version> of its libraries, and again with -Force' -ForEach @(
        @{ Order = 'after'; Version = '0.0.1.0' }, @{ Order = 'after'; Version = '99.0.0.0' }, @{ Order = 'before'; Version = '99.0.0.0' }
    ) {
        $neighbour = New-Item "$TestDrive/$Order$Version" -ItemType Directory
        $libraries = 'FftFlat', 'MathNet.Numerics'
        foreach ($library in $libraries) {
            $assembly = [Reflection.Emit.PersistedAssemblyBuilder]::new([Reflection.AssemblyName]"$library, Version=$Version", [object].Assembly)
            $null = $assembly.DefineDynamicModule($library).DefineType("Neighbour.$library", 'Public').CreateType()
            $assembly.Save("$neighbour/$library.dll")
        }

        New-ModuleManifest "$neighbour/Neighbour.psd1" -RequiredAssemblies $libraries.ForEach({ "$_.dll" })
        $useAce = "$search; (Get-TensorSketch -InputObject (1..2000) -Size 64).Features.Count; `$d = New-AceDetector -HashFamily Srp; @(ConvertTo-AceSignature `$d -InputObject 1, 2 -Epsilon 1).Count"
        $steps = "Import-Module '$neighbour/Neighbour.psd1'", "Import-Module '$root/Ace.psd1'; $useAce"
        $steps = $Order -eq 'after' ? $steps : $steps[1, 0]
        $again = "Import-Module '$root/Ace.psd1' -Force; $search; [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize(`$d)) -is [Ace.Detection.Detector]"
        Invoke-AsNewUser neighbour "$($steps -join '; '); $again; '$($libraries -join "', '")' | % { [Reflection.Assembly]::Load(`$_).GetName().Version.ToString() } | Get-Unique" |
            Should -Be 1200, 64, 1, 1200, 'True', $Version
    }

    It 'works from a folder with an odd name, again after it was removed, and shows only its own commands' {
        $copy = "$TestDrive/my `$tools (1)"
        Copy-Item "$root/artifacts/module" $copy -Recurse
        $import = "Import-Module '$copy/Ace.psd1'"
        $exported = (Import-PowerShellDataFile "$root/Ace.psd1").CmdletsToExport.Count
        Invoke-AsNewUser odd "$import; Remove-Module Ace; $import; `$WhatIfPreference = `$true; $import -Force; $search; (Get-Command -Module Ace, Ace.Loader).Count; (Get-Module Ace*).Name" |
            Should -Be 1200, $exported, 'Ace'
    }

    It 'keeps one start profile for a script, and none of its data, even after a damaged one' -Skip:($IsWindows -or [Environment]::ProcessorCount -eq 1) {
        $script = "Import-Module '$root/Ace.psd1'; $search"
        $profiles = "$TestDrive/profiled/.cache/powershell/AceStartProfile*"
        Invoke-AsNewUser profiled $script | Should -Be 1200
        $saved = Get-Item $profiles
        $saved.Name | Should -Match '^AceStartProfile-[0-9a-f]{16}$'
        Get-Content $saved -Raw | Should -BeLike '*Ace.Core*'
        Get-Content $saved -Raw | Should -Not -BeLike '*requests*'
        $saved.LastWriteTimeUtc | Should -BeLessThan ([datetime]::UtcNow)

        # It is dated ahead once two runs in a row agree, and what a run compiles depends a little on timing.
        for ($run = 2; $run -le 8 -and (Get-Item $profiles).LastWriteTimeUtc -lt [datetime]::UtcNow; $run++) {
            Invoke-AsNewUser profiled $script | Should -Be 1200
        }

        (Get-Item $profiles).LastWriteTimeUtc | Should -BeGreaterThan ([datetime]::UtcNow.AddMinutes(50))

        $expiry = [datetime]::UtcNow.AddMinutes(30)
        $saved.LastWriteTimeUtc = $expiry
        $hash = (Get-FileHash $saved).Hash
        Invoke-AsNewUser profiled $script | Should -Be 1200
        (Get-FileHash $profiles).Hash | Should -Be $hash

        [IO.File]::WriteAllBytes($saved, [byte[]]::new(0))
        $saved.LastWriteTimeUtc = $expiry
        Invoke-AsNewUser profiled $script | Should -Be 1200
        (Get-Item $profiles).Length | Should -BeGreaterThan 1000

        [IO.File]::WriteAllBytes($saved, [IO.File]::ReadAllBytes($saved)[0..999])
        Invoke-AsNewUser profiled $script | Should -Be 1200
        (Get-Item $profiles).Name | Should -Be $saved.Name
        (Get-Item $profiles).Length | Should -BeGreaterThan 1000
    }

    It 'keeps 32 start profiles, and clears what killed processes have left' -Skip:($IsWindows -or [Environment]::ProcessorCount -eq 1) {
        $cache = "$TestDrive/crowded/.cache/powershell"
        $left = (New-Item "$cache/AceStartProfile-0.left.play/profile" -Force).Directory
        $left.LastWriteTimeUtc = [datetime]::UtcNow.AddDays(-1)
        $null = 1..32 | ForEach-Object { New-Item "$cache/AceStartProfile-$_" }
        Invoke-AsNewUser crowded "Import-Module '$root/Ace.psd1'; $search" | Should -Be 1200
        $left.FullName | Should -Not -Exist
        Get-Item "$cache/AceStartProfile*" | Should -HaveCount 32
    }

    It 'runs again and again beside a script block that resolves assemblies' {
        Add-Type 'public static class Foreign { public static int One() => 1; }' -OutputAssembly "$TestDrive/Foreign.dll"
        $handler = 'Start-Sleep 1; [AppDomain]::CurrentDomain.add_AssemblyResolve({ $null })'
        $script = "$handler; Import-Module '$root/Ace.psd1'; Start-Sleep 1; Add-Type -Path '$TestDrive/Foreign.dll'; [Foreign]::One()"
        1..3 | ForEach-Object { Invoke-AsNewUser resolving $script } | Should -Be 1, 1, 1
        Get-Item "$TestDrive/resolving/.cache/powershell/AceStartProfile*" -ErrorAction Ignore | Should -BeNull
    }

    It 'refuses an older PowerShell by the manifest, before any assembly is loaded' {
        $manifest = Import-PowerShellDataFile "$root/artifacts/module/Ace.psd1"
        $manifest.PowerShellVersion, $manifest.CompatiblePSEditions | Should -Be '7.4', 'Core'
        Copy-Item "$root/artifacts/module" "$TestDrive/future" -Recurse
        (Get-Content "$TestDrive/future/Ace.psd1") -replace "'7\.4'", "'99.0'" | Set-Content "$TestDrive/future/Ace.psd1"
        $refusal, $isLoaded = Invoke-AsNewUser old "try { Import-Module '$TestDrive/future/Ace.psd1' } catch { `$_.Exception.Message }; [bool]('Ace.Loader.ModuleContext' -as [type])"
        $refusal | Should -BeLike "*requires a minimum PowerShell version of '99.0'*"
        $isLoaded | Should -Be 'False'
    }
}
