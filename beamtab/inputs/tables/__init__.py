"""Tables of numbers, as spreadsheets and programs save them.

Every cell that holds anything is either used or mentioned. The steps are:

1. cells: a file becomes a `Page` of rows (`pages`, from `text` or `workbooks`).
2. layout: its rows are told apart, as head, data and remarks (`layout`).
3. columns: each has names, and a unit from wherever one is written (`columns`, `factors`).
4. profiles: columns are chosen and set along the beam (`names`, `spans`, `property_tables`).

`mentions` then tells the user what was left over.
"""
