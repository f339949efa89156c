a: {b: [1:30, 0755, yes, 1_0.5e+3, -0b1], script: [[x]]}
c: [!reference [a, b], !reference [d], !GetAtt a.b, !Join [x, !Ref y], !vault z]
${{ if a }}: {required: [b], enum: [B], ignoreCase: all, pattern: ^b$}
${{ else }}:
  - ${{ each x in y }}: [$(z)]
    ${{ else }}: {properties: {k: {aliases: [K]}}}
<<: {nullable: true, type: [integer], format: int-or-string}
