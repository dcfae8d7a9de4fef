@{
    ModuleVersion    = '1.0'
    TypesToProcess   = 'Ace.Types.ps1xml'
    FormatsToProcess = 'Ace.Format.ps1xml', 'Ace.Similarity.Format.ps1xml', 'Ace.Entities.Format.ps1xml', 'Ace.Learning.Format.ps1xml'
}
